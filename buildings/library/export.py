"""Writes a library as pelicun's fragility and consequence tables."""

import json
from collections.abc import Mapping
from typing import Any

from ..units import spectral_period
from . import pelicun
from .spec import BY_VALUE, ComponentSpec

Data = dict[str, Any]
_UNITS = {"ea": "EA", "ft": "LF", "ft2": "SF", "m": "m", "m2": "m2", BY_VALUE: "EA"}
_DEMAND_NAMES = {demand: name for name, demand in reversed(pelicun.DEMAND_TYPES.items())}
_DEMAND_UNITS = {"acceleration": "g", "velocity": "mps"}


def _table(rows: list[Data], always: list[str]) -> list[list[object]]:
    used = {key for row in rows for key in row}
    header = [heading for heading in pelicun.HEADINGS if heading in used or heading in always]
    return [[*header], *([row.get(heading, "") for heading in header] for row in rows)]


def _demand(spec: ComponentSpec) -> tuple[str | None, str]:
    """pelicun's name for the demand, if it has one, and its unit."""
    period = spectral_period(spec.measure or "")
    if period is None:
        return _DEMAND_NAMES.get(spec.demand), _DEMAND_UNITS.get(spec.demand, "unitless")
    shaking = f"Spectral Acceleration|{period}" if period else "Peak Ground Acceleration"
    return _DEMAND_NAMES.get(spec.demand, shaking), "g"


def _fragility(id_: str, spec: ComponentSpec) -> Data:
    demand, unit = _demand(spec)
    lognormal = not (spec.curve or spec.levels)
    incomplete = int(not lognormal or "fragility" in spec.missing)
    fixed = id_, incomplete, demand or spec.demand, unit, spec.offset, int(spec.directional)
    row: Data = dict(zip(pelicun.FRAGILITY, fixed, strict=True))
    written = {"offset", "directional", "damage_states"}
    if demand:
        written |= {"demand", "measure"}
    for n, state in enumerate(spec.limit_states if lognormal else [], 1):
        written.add("limit_states")
        weights = " | ".join(map(repr, state.weights)) if len(state.weights) > 1 else ""
        cells = "lognormal", state.median, state.dispersion, weights
        for part, cell in zip(pelicun.STATE_PARTS, cells, strict=True):
            row[f"LS{n}-{part}"] = "" if cell is None else cell
    extra = {key: value for key, value in spec.data().items() if key not in written}
    extra["nondirectional_factor"] = spec.nondirectional_factor
    extra["texts"] = [s.model_dump(include={"description", "repair"}) for s in spec.damage_states]
    return row | {pelicun.EXTRA: json.dumps(extra, ensure_ascii=True)}


def fragility_table(specs: Mapping[str, ComponentSpec]) -> list[list[object]]:
    return _table([_fragility(id_, spec) for id_, spec in specs.items()], pelicun.FRAGILITY)


def consequence_table(specs: Mapping[str, ComponentSpec]) -> list[list[object]]:
    rows = []
    for id_, spec in specs.items():
        for kind, (suffix, unit) in pelicun.CONSEQUENCES.items():
            costs = {
                n: cost for n, s in enumerate(spec.damage_states, 1) if (cost := getattr(s, kind))
            }
            if not costs:
                continue
            row: Data = {"ID": f"{id_}-{suffix}", "Incomplete": 0}
            row["Quantity-Unit"] = f"{spec.unit_size:.15g} {_UNITS[spec.unit]}"
            row["DV-Unit"] = "loss_ratio" if spec.by_value else unit
            factor = spec.price_factor if kind == "cost" else 1
            for n, cost in costs.items():
                prices = ",".join(repr(price * factor) for price in cost.prices)
                tiers = "" if cost.quantities == [1] else "|" + ",".join(map(repr, cost.quantities))
                row |= {
                    f"DS{n}-Family": cost.family,
                    f"DS{n}-Theta_0": prices + tiers,
                    f"DS{n}-Theta_1": cost.spread,
                }
            rows.append(row)
    return _table(rows, pelicun.CONSEQUENCE)
