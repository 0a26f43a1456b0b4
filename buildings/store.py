"""Writes buildings. Every change is a whole building file, checked before a row is touched."""

import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import deepcopy
from dataclasses import replace
from typing import Any

from django.db import transaction

from eqloss_site.accounts.models import Organisation, User

from . import history, sites
from .definitions import KINDS, Definitions
from .draft import Draft, unused_name
from .export import BUILDING_KEYS, TABLES, document_of
from .file.read import Checked, Document, check
from .library.stored import lookup_for
from .models import Building, DeletedBuilding, Element, Response, Site
from .models.building import Part
from .problems import InputError


@contextmanager
def editing(building: Building, user: User | None) -> Iterator[Draft]:
    """Yields the building's file, and stores it as it is left. Raises InputError if it is invalid.

    Editors take turns, so each works on what the last one stored.
    """
    with transaction.atomic():
        building.lock()
        definitions = Definitions(building.organisation_id)
        draft = Draft(document_of(building, definitions))
        before, site = json.dumps(draft.document), building.site
        yield draft
        valid = validate(draft.document, definitions).document
        _write(building, replace(draft, document=valid), definitions)
        places = [{"site": own and own.name} for own in (site, building.site)]
        history.record(building, user, json.loads(before) | places[0], valid | places[1])


def validate(document: Any, definitions: Definitions) -> Checked:
    """Checks a file for an organisation, whose components and classes it may use."""
    lookup = lookup_for(definitions.organisation)
    # If it is not even shaped like a building file, the check will say so properly.
    with suppress(AttributeError, TypeError):
        definitions.embed(document)
    return check(document, lookup)


@transaction.atomic
def create(
    organisation: Organisation, document: Any, user: User | None, site: Site | None = None
) -> Building:
    """Without a `site`, the file's hazard curve finds or founds one."""
    definitions = Definitions(organisation.pk)
    valid = validate(deepcopy(document), definitions).document
    if site is None and "hazard" in valid:
        site = sites.holding(organisation, valid)
    return create_many(organisation, [(valid, site)], user, definitions)[0]


@transaction.atomic
def create_many(
    organisation: Organisation,
    valid: list[tuple[Document, Site | None]],
    user: User | None,
    definitions: Definitions,
) -> list[Building]:
    """Stores files that `validate` has passed, in a few statements however many there are."""
    buildings = Building.objects.bulk_create(
        Building(organisation=organisation, site=site, **_columns(document, definitions))
        for document, site in valid
    )
    rows: dict[Any, list[Any]] = defaultdict(list)
    for building, (document, _) in zip(buildings, valid, strict=True):
        rows[Response].append(Response(building=building, **_response(document)))
        for kind in ("subsystems", "states", "measures"):
            for position, part in enumerate(document.get(kind, [])):
                model, values = TABLES[kind][0], {k: v for k, v in part.items() if k != "elements"}
                row: Any = model(building=building, position=position, **values)
                rows[model].append(row)
                rows[Element] += [
                    Element(building=building, subsystem=row, position=n, **element)
                    for n, element in enumerate(part.get("elements", []))
                ]
    for table, members in rows.items():  # Subsystems come before their elements.
        table.objects.bulk_create(members, batch_size=2_000)
    history.note(buildings, user, "Created")
    return buildings


def copy(building: Building, user: User) -> Building:
    document = document_of(building)
    taken = building.organisation.buildings.values_list("name", flat=True)
    document["name"] = unused_name(building.name, set(taken))
    document.pop("code", None)  # An import finds its building by this, so it cannot be shared.
    return create(building.organisation, document, user, building.site)


@transaction.atomic
def delete(building: Building, user: User) -> DeletedBuilding:
    """Keeps its file and its history, from which it can be restored."""
    building.lock()
    kept = DeletedBuilding.objects.create(
        organisation=building.organisation,
        site=building.site,
        name=building.name,
        document=document_of(building),
    )
    history.note([building], user, "Deleted")
    building.changes.update(deleted=kept)
    building.delete()
    return kept


@transaction.atomic
def restore(kept: DeletedBuilding, user: User) -> Building:
    if not DeletedBuilding.objects.select_for_update().filter(pk=kept.pk):
        raise InputError("It has been restored already.")
    building = create(kept.organisation, kept.document, user, kept.site)
    building.changes.update(action="Restored")
    kept.changes.update(building=building, deleted=None)
    kept.delete()
    return building


def _columns(document: Document, definitions: Definitions) -> Document:
    own = {kind: definitions.own(document, kind) for kind in KINDS}
    return {key: document.get(key) for key in BUILDING_KEYS} | own


def _response(document: Document) -> Document:
    parameters = dict(document["response"])
    return {"kind": parameters.pop("kind"), "parameters": parameters}


def _write(building: Building, draft: Draft, definitions: Definitions) -> None:
    document = draft.document
    for key, value in (_columns(document, definitions) | draft.columns).items():
        setattr(building, key, value)
    building.save()
    Response.objects.filter(building=building).update(**_response(document))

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
