"""A campus: each building's summary, and from these the whole and its best plan."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, inf

import numpy as np

from buildings.file.compile import engine_building, engine_hazard
from buildings.file.notices import hazard_warnings, left_out, notices
from buildings.file.read import Checked
from buildings.file.schema import State
from buildings.file.variants import in_state
from buildings.problems import InputError

from ..engine import allocation
from ..engine.campus import Exposed, combined, exposed
from ..engine.events import events
from ..engine.lifetime import lifetime_loss
from ..engine.over_time import loss_at, yearly
from ..engine.range_checks import some
from ..engine.types import Progress, no_progress, part_of
from .decision import collapse_chance, libraries_of
from .distributions import Data, drawn, rounded
from .lifetime import RETURN_PERIODS
from .menus import Menus, menu_of
from .options import Aims, Lifetime
from .plans import LossModel, required_hazard
from .uncertainty import payoff, sensitivity

MENU_SAMPLES = 8192
MOST_PLANS = 300


def summarise(
    checked: Checked,
    options: Lifetime,
    measures: list[str] | None,
    limit: float | None,
    progress: Progress,
) -> Data:
    """The building as it is, with its menu of plans; or, given `measures`, with those taken.

    Nothing in it depends on the horizon or the discount rate, so it serves every campus run.
    """
    file, hazard = checked.file, engine_hazard(required_hazard(checked.file))
    changed = replace(checked, file=in_state(file, State(name="-", measures=measures or [])))
    building = engine_building(changed)
    risk = yearly(building, hazard, options.settings, part_of(progress, 0, 0.6))
    found = risk.events
    if found.solver != "sampling":
        found = events(building, hazard, replace(options.settings, solver="sampling"), no_progress)
    collapse = float(found.collapse_rates.sum())
    summary = {
        "name": file.name,
        "currency": file.currency,
        "value": file.replacement_cost,
        "annual": {
            "total": risk.total,
            "direct": risk.direct,
            "collapse_rate": collapse if file.collapse else None,
        },
        "bands": [
            [n, rounded(losses), rounded(chances)]
            for n, (losses, chances) in exposed(building, found, hazard, risk.total).bands.items()
        ],
        "libraries": libraries_of(checked),
        "left_out": left_out(checked),
        "warnings": [*hazard_warnings(file), *risk.warnings, *notices(checked)],
    }
    if file.measures:
        summary["worlds"] = rounded(risk.total * sensitivity(changed, options).draws())
    if measures is None and file.measures:
        model = LossModel(
            checked,
            hazard,
            replace(options.settings, samples=MENU_SAMPLES),
            part_of(progress, 0.6, 1),
        )
        summary["menu"] = _anchored(
            menu_of(model, inf if limit is None else limit, MOST_PLANS), risk.total
        )
    return summary


def _anchored(menu: Data, annual: float) -> Data:
    """Scaled by its sampling error, so that doing nothing costs just the building's annual loss."""
    nothing = menu["nothing"]
    factor = annual / (nothing["direct"] + nothing["indirect"] or 1)
    for holder in (nothing, *menu["plans"].values()):
        holder |= {key: (factor * np.array(holder[key])).tolist() for key in ("direct", "indirect")}
    return menu


def _without_measures(summary: Data) -> Data:
    annual = summary["annual"]
    nothing = {
        "measures": [],
        "investment": 0.0,
        "direct": annual["direct"],
        "indirect": annual["total"] - annual["direct"],
        "collapse": annual["collapse_rate"] or 0,
    }
    plans = {key: [value] for key, value in nothing.items()}
    return {
        "plans": dict.fromkeys(("given", "half", "twice"), plans),
        "nothing": nothing,
        "measures": [],
        "exact": True,
    }


@dataclass(frozen=True)
class Member:
    """A building of the campus: its key, its site's key, its summary and its exchange rate."""

    key: int
    site: object
    summary: Data
    rate: float


@dataclass(frozen=True)
class Allocation:
    menus: Menus
    chosen: list[int]
    proven: bool

    def names(self, n: int) -> list[str]:
        """Of the measures that the nth building takes."""
        menu = self.menus.buildings[n]
        return [
            menu["measures"][m]["name"] for m in menu["plans"]["given"]["measures"][self.chosen[n]]
        ]


def menus_of(members: Sequence[Member], options: Lifetime, aims: Aims) -> Menus:
    own = [member.summary.get("menu") or _without_measures(member.summary) for member in members]
    budget = inf if aims.budget is None else aims.budget
    return Menus(own, [member.rate for member in members], options, budget)


def allocate(members: Sequence[Member], options: Lifetime, aims: Aims) -> Allocation:
    menus = menus_of(members, options, aims)
    arrays, budget = menus.arrays(), menus.budget
    if (least := sum(costs[0] for costs, _ in arrays)) > budget:
        raise InputError(
            f"The ceiling on collapse cannot be met for less than {least:,.0f} {aims.currency}."
        )
    return Allocation(menus, *allocation.allocate(arrays, budget))


def _whole(members: Sequence[Member], options: Lifetime) -> Data:
    sites = defaultdict(list)
    for member in members:
        bands = {
            n: (np.array(losses), np.array(chances))
            for n, losses, chances in member.summary["bands"]
        }
        sites[member.site].append(Exposed(bands).times(member.rate))
    rate, severity = combined(list(sites.values()))
    annual = sum(member.rate * member.summary["annual"]["total"] for member in members)
    periods = np.geomspace(10, 1e4, 80)
    return drawn(lifetime_loss(rate, severity, annual, options.years, options.discount)) | {
        "annual": annual,
        "exceedance": {
            "return_periods": rounded(periods),
            "total": rounded(loss_at(rate, severity, periods)),
        },
        "once_in": [[years, float(loss_at(rate, severity, years))] for years in RETURN_PERIODS],
    }


def campus_result(
    members: Sequence[Member],
    plan: Allocation,
    retrofitted: dict[int, Data],
    options: Lifetime,
    aims: Aims,
) -> Data:
    """`retrofitted` holds, by key, the summaries of the buildings that take measures."""
    menus, changed = (
        plan.menus,
        [replace(m, summary=retrofitted.get(m.key, m.summary)) for m in members],
    )
    arrays, before = menus.arrays(), _whole(members, options)
    after = _whole(changed, options) if retrofitted else before
    point, weight = menus.point(plan.chosen, arrays), before["mean"] / (before["annual"] or 1)
    rows = [
        {
            "key": old.key,
            "name": old.summary["name"],
            "value": old.rate * old.summary["value"],
            "annual": old.rate * old.summary["annual"]["total"],
            "investment": float(arrays[n][0][plan.chosen[n]]),
            "saving": weight
            * old.rate
            * (old.summary["annual"]["total"] - new.summary["annual"]["total"]),
            "measures": plan.names(n),
            "collapse": [
                None
                if (r := m.summary["annual"]["collapse_rate"]) is None
                else collapse_chance(options, r)
                for m in (old, new)
            ],
        }
        for n, (old, new) in enumerate(zip(members, changed, strict=True))
    ]
    worlds = [
        weight
        * np.sum(
            [m.rate * np.array(m.summary["worlds"]) for m in side if m.key in retrofitted], axis=0
        )
        for side in (members, changed)
    ]
    frontier = menus.frontier()
    for other in frontier:
        other["loss"] = (
            after["mean"] if other["investment"] == point["investment"] else other["loss"]
        )
    proof = (
        "exactly the best for these figures"
        if plan.proven
        else "the best found in the time allowed"
    )
    return {
        "investment": point["investment"],
        "expected_loss": after["mean"],
        "total_cost": point["investment"] + after["mean"],
        "loss": after["mean"],
        "loss_before": before["mean"],
        "currency": aims.currency,
        "method": f"Each building's plans rest on sampled mean losses. The share-out is {proof}, "
        "and the buildings that take measures were then assessed again on the full model.",
        "names": [member.summary["name"] for member in members],
        "offered": menus.measures(),
        "taken": point["measures"],
        "frontier": frontier,
        "scenarios": [],
        "payoff": payoff(point["investment"], *worlds) if retrofitted else None,
        "libraries": sorted({name for m in members for name in m.summary["libraries"]}),
        "robustness": menus.robustness(plan.chosen),
        "before": before,
        "after": after,
        "buildings": _in_order_of_work(rows, aims.yearly_budget),
        "left_out": [
            f"{m.summary['name']}: {line}" for m in members for line in m.summary["left_out"]
        ],
        "warnings": _warnings(members, rows, aims),
    }


def _in_order_of_work(rows: list[Data], yearly: float | None) -> list[Data]:
    """Best value first. A project's year is the one by which the yearly budgets cover it."""
    rows.sort(
        key=lambda r: (not r["measures"], -r["saving"] / (r["investment"] or 1e-9), -r["annual"])
    )
    spent = 0.0
    for row in rows:
        spent += row["investment"]
        row["year"] = max(ceil(spent / yearly - 1e-9), 1) if yearly and row["measures"] else None
    return rows


def _warnings(members: Sequence[Member], rows: list[Data], aims: Aims) -> list[str]:
    """Each kind of warning once, as the first building has it, with how many others do."""
    kinds: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for member in members:
        for text in member.summary["warnings"]:
            kinds[re.sub(r"[\d.,]+", "", text)[:45]].append((member.summary["name"], text))
    found = [
        f"{each[0][0]}{f' (and likewise {len(each) - 1:,} more)' * (len(each) > 1)}: {each[0][1]}"
        for each in sorted(kinds.values(), key=len, reverse=True)
    ]
    if aims.ceiling is not None:
        if names := [r["name"] for r in rows if (r["collapse"][1] or 0) > aims.ceiling * 1.001]:
            found.insert(
                0,
                f"No plan meets the ceiling on collapse in {some(names)}. Each takes the plan "
                "that comes nearest.",
            )
        if names := [row["name"] for row in rows if row["collapse"][1] is None]:
            found.insert(
                0, f"The ceiling cannot be checked without a collapse capacity: {some(names)}."
            )
    return found
