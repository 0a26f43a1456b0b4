"""The rows of pelicun's fragility and consequence tables, which the built-in libraries use too."""

from collections.abc import Mapping
from typing import Any

Row = Mapping[str, str]

DEMAND_TYPES = {
    "Peak Interstory Drift Ratio": "drift",
    "Story Drift Ratio": "drift",
    "Peak Floor Acceleration": "acceleration",
    "Peak Floor Velocity": "velocity",
    "Peak Effective Drift Ratio": "effective_drift",
    "Peak Link Rotation Angle": "link_rotation",
    "Peak Link Beam Chord Rotation": "link_chord_rotation",
}
# Our name for each consequence, with the suffix of its row's ID and its unit.
CONSEQUENCES = {
    "cost": ("Cost", "USD_2011"),
    "time": ("Time", "worker_day"),
    "carbon": ("Carbon", "kg"),
}
FRAGILITY = [
    "ID",
    "Incomplete",
    "Demand-Type",
    "Demand-Unit",
    "Demand-Offset",
    "Demand-Directional",
]
CONSEQUENCE = ["ID", "Incomplete", "Quantity-Unit", "DV-Unit"]
STATE_PARTS = ("Family", "Theta_0", "Theta_1", "DamageStateWeights")
# What the tables cannot hold goes in this last column, which pelicun ignores and an import reads.
EXTRA = "EQLOSS"
HEADINGS = [
    *dict.fromkeys(FRAGILITY + CONSEQUENCE),
    *(f"{kind}{n}-{part}" for kind in ("LS", "DS") for n in range(1, 31) for part in STATE_PARTS),
    EXTRA,
]


def consequences_of(id_: str, rows: Mapping[str, Row]) -> dict[str, Any]:
    return {kind: rows.get(f"{id_}-{suffix}", {}) for kind, (suffix, _) in CONSEQUENCES.items()}


def limit_states(row: Row) -> list[dict[str, Any]]:
    """A figure that the row leaves blank is None."""
    return [
        {
            "median": _number(row.get(f"LS{n}-Theta_0")),
            "dispersion": _number(
                row.get(f"LS{n}-Theta_1") or ("" if row.get(f"LS{n}-Family") else "0")
            ),
            "weights": [float(w) for w in (row.get(f"LS{n}-DamageStateWeights") or "1").split("|")],
        }
        for n in range(1, 31)
        if row.get(f"LS{n}-Family") or row.get(f"LS{n}-Theta_0")
    ]


def consequence(row: Row, state: int) -> dict[str, Any] | None:
    """`a,b|q1,q2` is a per unit up to the quantity q1, and b from q2."""
    if not row.get(f"DS{state}-Theta_0"):
        return None
    prices, _, quantities = row[f"DS{state}-Theta_0"].partition("|")
    return {
        "prices": [float(price) for price in prices.split(",")],
        "quantities": [float(quantity) for quantity in (quantities or "1").split(",")],
        "family": row.get(f"DS{state}-Family") or "lognormal",
        "spread": _number(row.get(f"DS{state}-Theta_1")) or 0,
    }


def _number(text: str | None) -> float | None:
    return float(text) if text else None
