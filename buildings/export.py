"""From a building's rows to its building file."""

import json
from collections import defaultdict
from hashlib import sha256
from typing import Any

from django.utils.crypto import salted_hmac

from .definitions import Definitions
from .file import schema
from .file.read import Checked, Document, check
from .hazard.matching import NoCurveError, hazard_for
from .library.stored import lookup_for
from .models import Building, Element, Measure, Response, RetrofitState, Subsystem
from .models.building import Part

NESTED = {"format", "response", "hazard", "subsystems", "states", "measures"}

# Each list of the file, with the model that stores it and the keys that are its columns.
TABLES: dict[str, tuple[type[Part], list[str]]] = {
    kind: (model, [key for key in shape.model_fields if key != "elements"])
    for kind, model, shape in (
        ("subsystems", Subsystem, schema.Subsystem),
        ("elements", Element, schema.Element),
        ("states", RetrofitState, schema.State),
        ("measures", Measure, schema.Measure),
    )
}
BUILDING_KEYS = [key for key in schema.BuildingFile.model_fields if key not in NESTED]


def _given(values: dict[str, Any]) -> Document:
    return {key: value for key, value in values.items() if value is not None}


def own_columns(building: Building) -> Document:
    """The file's keys that the building's own row holds."""
    return _given({key: getattr(building, key) for key in BUILDING_KEYS})


def part_document(kind: str, row: Part) -> Document:
    return _given({key: getattr(row, key) for key in TABLES[kind][1]})


def document_of(building: Building, definitions: Definitions | None = None) -> Document:
    def rows(kind: str, *more: str) -> list[Document]:
        model, keys = TABLES[kind]
        return [*map(_given, model.objects.filter(building=building).values(*keys, *more))]

    elements = defaultdict(list)
    for element in rows("elements", "subsystem_id"):
        elements[element.pop("subsystem_id")].append(element)
    subsystems = rows("subsystems", "id")
    for subsystem in subsystems:
        subsystem["elements"] = elements[subsystem.pop("id")]
    response = Response.objects.get(building=building)
    document = _given(
        {
            "format": schema.FORMAT,
            **own_columns(building),
            "response": {"kind": response.kind, **response.parameters},
            "hazard": site_hazard(building)[0],
            "subsystems": subsystems,
            "states": rows("states") or None,
            "measures": rows("measures") or None,
        }
    )
    return (definitions or Definitions(building.organisation_id)).embed(document)


def site_hazard(building: Building) -> tuple[Document | None, str]:
    """The site's curve for the building's intensity measure, or None and the reason."""
    site = building.site
    if site is None:
        return None, "This building has no site yet."
    try:
        return hazard_for(site.hazard_curves(), site.soil_class, building.intensity_measure), ""
    except NoCurveError as error:
        return None, str(error)


def checked(building: Building) -> Checked:
    return check(document_of(building), lookup_for(building.organisation_id))


def fingerprint(value: Any) -> str:
    """Equal for equal documents, whichever database they have been through."""
    plain = json.loads(json.dumps(value), parse_int=float)
    return sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()


def without_indirect(whole: Checked) -> Checked:
    """For those who may not see ILFs or income: the same building with no indirect losses."""
    document = whole.document
    document.pop("ilf_classes", None)
    for subsystem in document["subsystems"]:
        subsystem["ilf"] = 0
    for variant in (*document.get("states", []), *document.get("measures", [])):
        variant.pop("ilf", None)
    for key in ("daily_costs", "costs"):
        document.get("life_cycle", {}).pop(key, None)
    return check(document, lambda references: whole.components)


def seal(value: Any) -> str:
    """A fingerprint for a page. It is keyed, or a hidden ILF could be found by trying each."""
    return salted_hmac("seen", fingerprint(value), algorithm="sha256").hexdigest()
