"""Drafts, publication and retirement in an organisation's own library."""

from collections.abc import Collection
from itertools import count

from django.db import transaction
from django.db.models import Q, QuerySet

from eqloss_site.accounts.models import User

from ..models import Building, Component, Element, Library, Measure, RetrofitState
from ..problems import InputError
from .spec import ComponentSpec
from .stored import newest, usable

Status = Component.Status


def latest_specs(library: Library) -> dict[str, ComponentSpec]:
    """Each component's draft, or else its last version."""
    return {
        row.identifier: row.spec for row in library.components.order_by("identifier", "version")
    }


def unused_identifier(library: Library, wanted: str) -> str:
    taken = set(library.components.values_list("identifier", flat=True))
    names = (wanted if n == 1 else f"{wanted[:110]}-{n}" for n in count(1))
    return next(name for name in names if name not in taken)


@transaction.atomic
def save_draft(
    library: Library, identifier: str, spec: ComponentSpec, user: User, copied_from: str = ""
) -> Component:
    """Overwrites the component's draft, or starts one after its last version."""
    Library.objects.select_for_update().get(pk=library.pk)
    row = library.components.filter(identifier=identifier).order_by("version").last()
    if row is None or row.status != Status.DRAFT:
        version = row.version + 1 if row else 1
        row = Component(
            library=library,
            identifier=identifier,
            version=version,
            status=Status.DRAFT,
            copied_from=copied_from,
        )
    row.author = user
    row.describe(spec).save()
    return row


def publish(drafts: QuerySet[Component], user: User) -> int:
    return drafts.filter(status=Status.DRAFT).update(status=Status.PUBLISHED, publisher=user)


def users_of(component: Component, buildings: QuerySet[Building]) -> QuerySet[Building]:
    """Those that hold this very version, or have a retrofit that would bring it in."""
    reference = component.reference
    swapping = {
        building
        for model in (Measure, RetrofitState)
        for building, swap in model.objects.filter(building__in=buildings)
        .exclude(swap=None)
        .values_list("building", "swap")
        if reference in (swap or {}).values()
    }
    holding = Element.objects.filter(component=reference).values("building")
    return buildings.filter(Q(pk__in=holding) | Q(pk__in=swapping))


@transaction.atomic
def delete(component: Component) -> None:
    """A version's number is never given out twice, so only a draft or a whole component can go."""
    doomed = (
        component.versions.filter(pk=component.pk)
        if component.status == Status.DRAFT
        else component.versions
    )
    everyone = Building._base_manager.filter(organisation=component.library.organisation_id)
    for version in doomed:
        if used := users_of(version, everyone).count():
            raise InputError(
                f"Version {version.version} is in use in {used} building(s), so it cannot be "
                "deleted. Retire it instead."
            )
    doomed.delete()


def successors(organisation: int, references: Collection[str]) -> dict[str, str]:
    """For each reference to an older or retired version, the newest published one, if later."""
    stems = {reference: reference.partition("@") for reference in references if "@" in reference}
    if not stems:
        return {}
    offered = newest(usable(organisation).exclude(library__organisation=None))
    latest = {row.partition("@")[0]: row for row in offered.values_list("reference", flat=True)}
    return {
        reference: latest[stem]
        for reference, (stem, _, version) in stems.items()
        if stem in latest
        and version.isdecimal()
        and int(latest[stem].partition("@")[2]) > int(version)
    }


def newer_versions(building: Building) -> dict[str, str]:
    """For each element on an older version, by its name, the version to move to."""
    rows = dict(
        Element.objects.filter(building=building, component__contains="@").values_list(
            "name", "component"
        )
    )
    later = successors(
        building.organisation_id, set(filter(None, rows.values())) - set(building.components or ())
    )
    return {name: later[reference] for name, reference in rows.items() if reference in later}
