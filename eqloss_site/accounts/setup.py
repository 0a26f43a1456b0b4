"""The one-time link that creates the first admin."""

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from .models import Membership, Organisation, Role, User


def _token() -> str:
    return salted_hmac("first admin", "", algorithm="sha256").hexdigest()[:32]


def is_needed() -> bool:
    return not Organisation.objects.exists()


def link() -> str:
    return reverse("setup", args=[_token()])


def accepts(token: str) -> bool:
    return constant_time_compare(token, _token()) and is_needed()


@transaction.atomic
def found(name: str, admin: User) -> Organisation:
    organisation = Organisation.objects.create(name=name)
    Membership.objects.create(organisation=organisation, user=admin, role=Role.ADMIN)
    return organisation
