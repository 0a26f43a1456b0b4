"""Writes buildings. Every change is a whole building file, checked before a row is touched."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from django.db import transaction

from eqloss_site.accounts.models import Organisation, User

from . import sites
from .draft import Draft, unused_name
from .export import BUILDING_KEYS, TABLES, document_of
from .file.read import Document, check
from .library.stored import lookup_for
from .models import Building, Response, Site
from .models.building import Part


@contextmanager
def editing(building: Building, user: User | None) -> Iterator[Draft]:
    """Yields the building's file, and stores it as it is left. Raises InputError if it is invalid.

    Editors take turns, so each works on what the last one stored.
    """
    with transaction.atomic():
        building.refresh_from_db(from_queryset=Building.objects.select_for_update())
        draft = Draft(document_of(building))
        yield draft
        valid = check(draft.document, lookup_for(building.organisation_id)).document
        _write(building, replace(draft, document=valid))


@transaction.atomic
def create(
    organisation: Organisation, document: Any, user: User | None, site: Site | None = None
) -> Building:
    """Without a `site`, the file's hazard curve finds or founds one."""
    valid = check(document, lookup_for(organisation.pk)).document
    if site is None and "hazard" in valid:
        site = sites.holding(organisation, valid)
    building = Building(organisation=organisation, site=site)
    _write(building, Draft(valid))
    return building


def copy(building: Building, user: User) -> Building:
    document = document_of(building)
    taken = building.organisation.buildings.values_list("name", flat=True)
    document["name"] = unused_name(building.name, set(taken))
    return create(building.organisation, document, user, building.site)


def _write(building: Building, draft: Draft) -> None:
    document = draft.document
    for key, value in ({key: document.get(key) for key in BUILDING_KEYS} | draft.columns).items():
        setattr(building, key, value)
    building.save()
    parameters = dict(document["response"])
    response = {"kind": parameters.pop("kind"), "parameters": parameters}
    Response.objects.update_or_create(response, building=building)

    subsystems, obsolete = _write_parts(building, draft, "subsystems", document["subsystems"])
    elements = [
        {**element, "subsystem_id": row.pk, "position": position}
        for subsystem, row in zip(document["subsystems"], subsystems, strict=True)
        for position, element in enumerate(subsystem.get("elements", []))
    ]
    lists = {"elements": elements} | {key: document.get(key, []) for key in ("states", "measures")}
    for kind, parts in lists.items():
        _delete(kind, _write_parts(building, draft, kind, parts)[1])
    # Last, because its elements may have moved to another subsystem.
    _delete("subsystems", obsolete)


def _write_parts(
    building: Building, draft: Draft, kind: str, parts: list[Document]
) -> tuple[list[Part], list[int]]:
    """Writes only what differs. Returns the parts' rows, and the keys of rows left over."""
    model, keys = TABLES[kind]
    keys = [*keys, "position", *(["subsystem_id"] if kind == "elements" else [])]
    stored = {row.name: row for row in model.objects.filter(building=building)}
    rows, changed, columns = [], [], set()
    for position, part in enumerate(parts):
        values = {"position": position, **part}
        row = stored.pop(draft.origins.get((kind, part["name"])) or part["name"], None)
        row = row or model(building=building)
        differing = [key for key in keys if getattr(row, key) != values.get(key)]
        for key in differing:
            setattr(row, key, values.get(key))
        if row.pk and differing:
            changed.append(row)
            columns.update(differing)
        rows.append(row)
    model.objects.bulk_create([row for row in rows if not row.pk], batch_size=500)
    if changed:
        # As an upsert, since bulk_update takes seconds for thousands of rows.
        names = sorted(column.removesuffix("_id") for column in columns)
        manager: Any = model.objects
        manager.bulk_create(
            changed, 500, update_conflicts=True, update_fields=names, unique_fields=["pk"]
        )
    return rows, [row.pk for row in stored.values()]


def _delete(kind: str, keys: list[int]) -> None:
    if keys:
        TABLES[kind][0].objects.filter(pk__in=keys).delete()
