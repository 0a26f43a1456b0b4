from functools import cached_property

from django.db import models

from eqloss_site.accounts.models import Action, Membership, Organisation, Restricted

from ..library.spec import ComponentSpec


class Shared(Restricted):
    """With no organisation it is built in: every member may read it, and nobody may change it."""

    class Meta:
        abstract = True

    @classmethod
    def granted_by(cls, grants: models.QuerySet[Membership], action: Action) -> models.Q:
        own = super().granted_by(grants, action)
        built_in = models.Q(models.Exists(grants), **{cls.organisation_path: None})
        return own | built_in if action == "view" else own


class Library(Shared):
    organisation = models.ForeignKey(Organisation, models.CASCADE, null=True)
    key = models.SlugField()
    name = models.CharField(max_length=200)
    version = models.CharField(max_length=200)
    credit = models.TextField()
    digest = models.CharField(max_length=64, help_text="Of a built-in library as last loaded.")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Component(Shared):
    organisation_path = "library__organisation"

    library = models.ForeignKey(Library, models.CASCADE, related_name="components")
    reference = models.CharField(max_length=200, db_index=True)
    words = models.TextField(help_text="In lower case: all that a search looks through.")
    complete = models.BooleanField()
    data = models.JSONField()

    class Meta:
        ordering = ["reference"]

    def __str__(self) -> str:
        return self.reference

    @cached_property
    def spec(self) -> ComponentSpec:
        return ComponentSpec.model_validate(self.data)
