"""Generates a building's floors and elements, and keeps what is still assumed up to date."""

from analysis.engine.model import LognormalResponse

from ..draft import Draft, unused_name, update
from ..file.demands import engine_response
from ..file.read import Document
from ..file.schema import FORMAT, BuildingFile
from ..library.hazus import value_shares
from ..units import measure_at
from ..vocabulary import STRUCTURES
from .collapse import assumed_collapse
from .facts import Facts, available_level, likely_code_level, likely_ilf, likely_structure
from .period import effective_period

PARTS = {
    "STR": "structure",
    "NSD": "walls and glazing",
    "NSA": "installations and ceilings",
    "CON": "contents",
}


def new_building(facts: Facts) -> Document:
    draft = Draft(
        {"format": FORMAT, "storeys": 0, "subsystems": [], "assumed": ["response", "collapse"]}
    )
    apply_facts(draft, facts)
    return draft.document


def facts_of(document: Document) -> Document:
    """The way back, for the form. What is still assumed stays blank."""
    facts = {key: document[key] for key in Facts.model_fields.keys() & document.keys()}
    facts["replacement_cost"] -= facts.setdefault("contents_value", 0)
    return {key: value for key, value in facts.items() if key not in document.get("assumed", [])}


def apply_facts(draft: Draft, facts: Facts) -> None:
    """Whatever someone has confirmed, changed or deleted stays as they left it."""
    document, before = draft.document, draft.document["storeys"]
    structure = facts.structure or likely_structure(facts)
    level = facts.code_level or likely_code_level(facts.year_built, structure)
    assumed = [key for key in ("structure", "code_level") if getattr(facts, key) is None]
    assumed += [key for key in document.get("assumed", []) if key in ("response", "collapse")]
    whole = facts.replacement_cost + facts.contents_value
    given = facts.model_dump(exclude_none=True)
    update(
        document, given | {"structure": structure, "code_level": level, "replacement_cost": whole}
    )
    update(document, {"assumed": assumed or None})

    if "response" in assumed:
        system = STRUCTURES[structure].system
        period = effective_period(structure, level, facts.storeys)
        document["response"] = {"kind": "first_mode", "system": system, "period": period}
        document["intensity_measure"] = measure_at(period)
    follow_response(document)

    shares = {
        part: share * facts.replacement_cost
        for part, share in value_shares(facts.occupancy).items()
    }
    shares["CON"] = facts.contents_value
    components = {
        "STR": f"hazus:STR.{structure}.{available_level(structure, level)}",
        "NSD": "hazus:NSD",
        "NSA": f"hazus:NSA.{level}",
        "CON": f"hazus:CON.{level}",
    }
    _add_floors(draft, before, facts.storeys)
    _remove_floors(draft, facts.storeys)
    for subsystem in document["subsystems"]:
        if subsystem.get("assumed"):
            subsystem["ilf"] = likely_ilf(facts.occupancy)
        for element in subsystem["elements"]:
            part = element.get("component", "").removeprefix("hazus:")[:3]
            if element.get("assumed") and part in PARTS:
                element |= {
                    "component": components[part],
                    "max_loss": float(f"{shares[part] / facts.storeys:.7g}"),
                }


def follow_response(document: Document) -> None:
    """An assumed collapse capacity is worked out again whenever the response changes."""
    structure, level = document.get("structure"), document.get("code_level")
    if "collapse" not in document.get("assumed", []) or not (structure and level):
        return
    keys = ("format", "storeys", "intensity_measure", "response")
    stub = {"name": "-", "currency": "-", "replacement_cost": 1, "subsystems": []}
    try:
        response = engine_response(
            BuildingFile.model_validate(stub | {k: document[k] for k in keys})
        )
        capacity = None
        if isinstance(response, LognormalResponse):
            capacity = assumed_collapse(response, structure, level)
    except (ValueError, IndexError, KeyError):
        return  # The check of the whole file will name what is wrong.
    update(document, {"collapse": capacity})
    if capacity is None:
        confirm(document, "collapse")


def confirm(document: Document, *keys: str) -> None:
    update(document, {"assumed": [k for k in document.get("assumed", []) if k not in keys] or None})


def _add_floors(draft: Draft, before: int, storeys: int) -> None:
    floors, elements = draft.names("subsystems"), draft.names("elements")
    for level in range(before + 1, storeys + 1):
        name = unused_name(f"Floor {level}", floors, "new")
        own = [
            {
                "name": unused_name(f"{name} {words}", elements, "new"),
                "component": f"hazus:{part}",
                "assumed": True,
            }
            for part, words in PARTS.items()
        ]
        draft.document["subsystems"].append(
            {"name": name, "level": level, "assumed": True, "elements": own}
        )


def _remove_floors(draft: Draft, storeys: int) -> None:
    above = {
        s["name"]
        for s in draft.document["subsystems"]
        if s["level"] > storeys and s["elements"] and all(e.get("assumed") for e in s["elements"])
    }
    if above:
        draft.delete("subsystems", above)
