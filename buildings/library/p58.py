"""FEMA P-58's components, read from the `simcenter-dlml` package."""

from typing import Any

from ..units import unit_named
from . import dlml
from .spec import ComponentSpec, LibrarySpec

DATASET = "component/FEMA P-58 2nd Edition"
NONDIRECTIONAL_FACTOR = 1.2

DEMAND_TYPES = {
    "Peak Interstory Drift Ratio": "drift",
    "Peak Floor Acceleration": "acceleration",
    "Peak Floor Velocity": "velocity",
    "Peak Effective Drift Ratio": "effective_drift",
    "Peak Link Rotation Angle": "link_rotation",
    "Peak Link Beam Chord Rotation": "link_chord_rotation",
}
_CATEGORIES = {"B.10": "structural", "D": "installations", "E": "contents", "F": "equipment"}


def load() -> LibrarySpec:
    costs = dlml.rows(DATASET, "consequence_repair")
    texts = dlml.descriptions(DATASET, "fragility")
    groups = dict(
        leaf.split(" - ", 1)
        for branches in texts["_GeneralInformation"]["ComponentGroups"].values()
        for leaves in branches.values()
        for leaf in leaves
    )
    return LibrarySpec(
        key="fema-p58",
        name="FEMA P-58, second edition",
        version=dlml.version(),
        credit="FEMA and the Applied Technology Council, as tabulated in the NHERI SimCenter's "
        "Damage and Loss Model Library (BSD-3-Clause). Costs are in 2011 US dollars.",
        components={
            id_: _component(id_, row, costs.get(f"{id_}-Cost", {}), texts[id_], groups)
            for id_, row in dlml.rows(DATASET, "fragility").items()
        },
    )


def limit_states(row: dict[str, str]) -> list[dict[str, Any]]:
    """From a row of a pelicun fragility table."""
    return [
        {
            "median": float(row[f"LS{n}-Theta_0"]),
            "dispersion": float(row[f"LS{n}-Theta_1"]),
            "weights": [float(w) for w in (row.get(f"LS{n}-DamageStateWeights") or "1").split("|")],
        }
        for n in range(1, 10)
        if row.get(f"LS{n}-Theta_0")
    ]


def _cost(row: dict[str, str], state: int) -> dict[str, Any] | None:
    """`a,b|q1,q2` is a per unit up to the quantity q1, and b from q2."""
    if not row.get(f"DS{state}-Theta_0"):
        return None
    prices, quantities = row[f"DS{state}-Theta_0"].split("|")
    return {
        "prices": [float(price) for price in prices.split(",")],
        "quantities": [float(quantity) for quantity in quantities.split(",")],
        "family": row[f"DS{state}-Family"],
        "spread": float(row[f"DS{state}-Theta_1"]),
    }


def _component(
    id_: str, row: dict[str, str], cost: dict[str, str], text: Any, groups: dict[str, str]
) -> ComponentSpec:
    per = cost.get("Quantity-Unit") or text.get("SuggestedComponentBlockSize") or "1 EA"
    size, unit = per.split()
    limits = limit_states(row) if row["Incomplete"] == "0" else []
    told = [state for limit in text["LimitStates"].values() for state in limit.values()]
    count = sum(len(limit["weights"]) for limit in limits) or len(told)
    return ComponentSpec.model_validate(
        {
            "name": text["Description"].strip(),
            "description": text.get("Comments", "").strip(),
            "group": groups.get(id_[:7], ""),
            "category": _CATEGORIES.get(id_[:4]) or _CATEGORIES.get(id_[0], "nonstructural"),
            "demand": DEMAND_TYPES[row["Demand-Type"]],
            "offset": int(row["Demand-Offset"]),
            "directional": row["Demand-Directional"] == "1",
            "nondirectional_factor": NONDIRECTIONAL_FACTOR,
            "unit": unit_named(unit),
            "unit_size": float(size),
            "limit_states": limits,
            "damage_states": [
                {
                    "description": words.get("Description", "").strip(),
                    "repair": words.get("RepairAction", "").strip(),
                    "cost": _cost(cost, n),
                }
                for n, words in enumerate((told + [{}] * count)[:count], 1)
            ],
        }
    )
