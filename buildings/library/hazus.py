"""Hazus's storey-level and whole-building curves, read from the `simcenter-dlml` package.

Hazus gives costs as shares of the whole building's replacement cost. Here each is divided by its
part's share, so that an element carries its own value and a floor only its own part of that.
"""

from functools import cache
from typing import Any

from ..vocabulary import OCCUPANCIES
from . import dlml
from .pelicun import limit_states
from .spec import BY_VALUE, ComponentSpec, LibrarySpec

STOREYS, BUILDINGS = "subassembly/Hazus v5.1", "portfolio/Hazus v6.1"
CONTENTS_RATIOS = [0.01, 0.05, 0.25, 0.50]
DEFAULT_USE = "COM4"
_PLAIN_NAMES = {
    "Lifeline Facilities": "Whole building",
    "Drift-Sensitive Nonstructural": "Walls, glazing and finishes (drift-sensitive)",
    "Acceleration-Sensitive Nonstructural": "Installations (acceleration-sensitive)",
}
_PARTS = {
    "STR": ("structural", "drift"),
    "NSD": ("nonstructural", "drift"),
    "NSA": ("installations", "acceleration"),
    "LF": ("other", "shaking"),
}


@cache
def _costs(part: str) -> dict[str, list[float]]:
    rows = dlml.rows(BUILDINGS, "consequence_repair")
    cells = {
        use: [rows[f"{part}.{use}-Cost"][f"DS{n}-Theta_0"] for n in range(1, 6)]
        for use in OCCUPANCIES
    }
    return {use: [float(cell) for cell in row if cell] for use, row in cells.items()}


def value_shares(use: str) -> dict[str, float]:
    """Of the replacement cost, for STR, NSD and NSA. They add up to 1."""
    complete = {part: _costs(part)[use][-1] for part in ("STR", "NSD", "NSA")}
    return {part: share / sum(complete.values()) for part, share in complete.items()}


def load() -> LibrarySpec:
    components = {}
    for dataset, parts in ((STOREYS, ("STR", "NSD", "NSA")), (BUILDINGS, ("LF",))):
        texts = dlml.descriptions(dataset, "fragility")
        for id_, row in dlml.rows(dataset, "fragility").items():
            if (part := id_.partition(".")[0]) in parts:
                components[id_] = _component(part, row, texts[id_])
            if part == "NSA" and part in parts:
                components[id_.replace("NSA", "CON")] = _contents(components[id_])
    return LibrarySpec(
        key="hazus",
        name="Hazus earthquake model",
        version=dlml.version(),
        credit="FEMA's Hazus, versions 5.1 (storeys) and 6.1 (whole buildings), as tabulated in "
        "the NHERI SimCenter's Damage and Loss Model Library (BSD-3-Clause).",
        components={id_: ComponentSpec.model_validate(data) for id_, data in components.items()},
    )


def _component(part: str, row: dict[str, str], text: Any) -> dict[str, Any]:
    ratios = {use: [cost / own[-1] for cost in own] for use, own in _costs(part).items()}
    limits = limit_states(row)
    count = sum(len(limit["weights"]) for limit in limits)
    ratios = {use: own[:count] for use, own in ratios.items()}
    told = [state for limit in text["LimitStates"].values() for state in limit.values()]
    category, demand = _PARTS[part]
    name = text["Description"]
    for theirs, plain in _PLAIN_NAMES.items():
        name = name.replace(theirs, plain)
    return {
        "name": name.replace(", Low-Rise", "") if part == "STR" else name,
        "description": text.get("Comments", ""),
        "group": "Hazus whole buildings" if part == "LF" else "Hazus parts of a storey",
        "category": category,
        "demand": demand,
        "measure": "PGA" if part == "LF" else None,
        "unit": BY_VALUE,
        "limit_states": limits,
        "damage_states": [
            {"description": words.get("Description", ""), "cost": {"prices": [ratio]}}
            for words, ratio in zip(told + told[-1:], ratios[DEFAULT_USE], strict=False)
        ],
        "ratios_by_use": ratios,
    }


def _contents(installations: dict[str, Any]) -> dict[str, Any]:
    grades = ("Slight", "Moderate", "Extensive", "Complete")
    return installations | {
        "name": f"Contents and furniture, {installations['name'].rpartition(', ')[2]}",
        "description": "Contents follow the curves of acceleration-sensitive installations. Half "
        "of their value is taken to be saved even from complete damage.",
        "category": "contents",
        "damage_states": [
            {
                "description": f"{grade} damage: items slide, topple or fall.",
                "cost": {"prices": [ratio]},
            }
            for grade, ratio in zip(grades, CONTENTS_RATIOS, strict=True)
        ],
        "ratios_by_use": {},
    }
