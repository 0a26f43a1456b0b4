from django.db import models

from eqloss_site.accounts.models import Action, Membership, Organisation, Restricted, User


class Upload(Restricted):
    """A file that waits between its preview and its import. Only its sender sees it."""

    common = True

    organisation = models.ForeignKey(Organisation, models.CASCADE)
    sender = models.ForeignKey(User, models.CASCADE)
    created = models.DateTimeField(auto_now_add=True)
    kind = models.CharField(max_length=30)
    target = models.BigIntegerField(help_text="The key of what it is for, by its kind.")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    answers = models.JSONField(default=dict)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def granted_by(cls, grants: models.QuerySet[Membership], action: Action) -> models.Q:
        return super().granted_by(grants, action) & models.Q(sender__in=grants.values("user"))


class Answer(Restricted):
    """How a column or a value was matched in an import, so that it is not asked again."""

    organisation = models.ForeignKey(Organisation, models.CASCADE)
    key = models.CharField(max_length=200)
    value = models.CharField(max_length=300)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "key"], name="one_answer")]

    def __str__(self) -> str:
        return self.key
