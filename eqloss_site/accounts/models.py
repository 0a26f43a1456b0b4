from typing import Any, ClassVar, Literal, Self, TypeVar

from django.contrib.auth.models import AbstractUser, AnonymousUser
from django.db import models
from django.urls import reverse

Action = Literal["view", "edit", "administer"]
Row = TypeVar("Row", bound=models.Model)


class User(AbstractUser):
    """A person. What they may do comes from their memberships alone."""


AnyUser = User | AnonymousUser


class Role(models.TextChoices):
    VIEWER = "viewer", "Viewer: reads results and starts assessments"
    MANAGER = "manager", "Manager: also records buildings and sites"
    ADMIN = "admin", "Admin: also maintains libraries and accounts"


ROLES_FOR: dict[Action, list[Role]] = {
    "view": [Role.VIEWER, Role.MANAGER, Role.ADMIN],
    "edit": [Role.MANAGER, Role.ADMIN],
    "administer": [Role.ADMIN],
}


class RestrictedQuerySet(models.QuerySet[Row]):
    def restrict(self, user: AnyUser, action: Action = "view") -> Self:
        """The rows on which the user may take the action. Every view's query starts here."""
        if not (isinstance(user, User) and user.is_active):
            return self.none()
        grants = Membership._base_manager.filter(user=user, role__in=ROLES_FOR[action])
        model: Any = self.model
        return self.filter(model.granted_by(grants, action))


class Restricted(models.Model):
    """A row that belongs to an organisation, which `organisation_path` leads to."""

    organisation_path: ClassVar[str] = "organisation"

    objects = RestrictedQuerySet.as_manager()

    class Meta:
        abstract = True

    @classmethod
    def granted_by(cls, grants: "models.QuerySet[Membership]", action: Action) -> models.Q:
        return models.Q(**{f"{cls.organisation_path}__in": grants.values("organisation")})

    def allows(self, user: AnyUser, action: Action) -> bool:
        return type(self).objects.restrict(user, action).filter(pk=self.pk).exists()


class Organisation(Restricted):
    organisation_path = "pk"

    name = models.CharField(max_length=200)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("home")


class Membership(Restricted):
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "user"], name="one_role")]

    def __str__(self) -> str:
        return f"{self.user} ({self.role})"
