"""Clears the examples away, so that they do not count among real buildings."""

from functools import cache

from django.db import transaction
from django.db.models import QuerySet

from eqloss_site.accounts.models import User

from .. import store
from ..models import Building, Site
from . import NAMES, campus, example


@cache
def _descriptions() -> dict[str, str]:
    own = {document["name"]: document["description"] for document in map(example, NAMES)}
    return own | dict.fromkeys(campus.NAMES, campus.DESCRIPTION)


def present(buildings: QuerySet[Building]) -> QuerySet[Building]:
    """One that has been given another name or description is its user's own."""
    known = _descriptions()
    return buildings.filter(name__in=known, description__in=set(known.values()))


@transaction.atomic
def remove(buildings: QuerySet[Building], user: User) -> int:
    """They can be restored like any other. Sites made for them go once they are empty."""
    doomed = list(present(buildings))
    for building in doomed:
        store.delete(building, user)
    made = [campus.SITE, *(f"Site of {building.name}" for building in doomed)]
    sites = Site.objects.filter(pk__in=[building.site_id for building in doomed], name__in=made)
    sites.filter(buildings=None).delete()
    return len(doomed)
