"""Shares one budget among buildings, each of which offers a list of plans."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from .types import Array

# One building's plans: their costs, which rise, and their losses, which fall.
Menu = tuple[Array, Array]

PATIENCE = 6.0  # Seconds.
SLACK = 1 + 1e-12


@dataclass(frozen=True)
class Step:
    """Moving one building on to a dearer plan."""

    building: int
    plan: int
    cost: float
    saving: float


def steps(menus: Sequence[Menu]) -> list[Step]:
    """Along each menu's lower convex hull, best value first.

    Whatever the steps so far cost, no other plans save more for that money.
    """
    found: list[tuple[float, int, Step]] = []
    for building, (costs, losses) in enumerate(menus):
        at, best = 0, np.inf
        while at < len(costs) - 1:
            ratios = (losses[at] - losses[at + 1 :]) / (costs[at + 1 :] - costs[at])
            to = at + 1 + int(ratios.argmax())
            best = min(best, float(ratios.max()))  # Rounding must not put a later step first.
            found.append(
                (
                    -best,
                    len(found),
                    Step(building, to, costs[to] - costs[at], losses[at] - losses[to]),
                )
            )
            at = to
    return [step for *_, step in sorted(found)]


def greedy(menus: Sequence[Menu], budget: float) -> tuple[list[int], float]:
    """Takes the steps that pay and fit, and gives the saving per unit of the first left out."""
    chosen, left = [0] * len(menus), budget * SLACK - sum(costs[0] for costs, _ in menus)
    stopped, margin = set(), 1.0
    for step in steps(menus):
        if step.saving <= step.cost:
            break
        if step.building not in stopped and step.cost <= left:
            chosen[step.building], left = step.plan, left - step.cost
        else:
            stopped.add(step.building)
            margin = max(margin, step.saving / step.cost)
    return chosen, margin


def total_cost(menus: Sequence[Menu], chosen: Sequence[int]) -> float:
    return float(
        sum(costs[n] + losses[n] for (costs, losses), n in zip(menus, chosen, strict=True))
    )


def allocate(menus: Sequence[Menu], budget: float = np.inf) -> tuple[list[int], bool]:
    """Each building's plan at the least total cost, and whether that is proven.

    The budget must cover every building's first plan. This is a multiple-choice knapsack; plans
    that the linear relaxation rules out are dropped before HiGHS sees it.
    """
    chosen, margin = greedy(menus, budget)
    if margin == 1:
        return chosen, True
    priced = [losses + margin * costs for costs, losses in menus]
    bound = sum(float(own.min()) for own in priced) - (margin - 1) * budget
    gap = total_cost(menus, chosen) - bound + 1e-9 * abs(bound)
    pairs = [
        (b, int(n)) for b, own in enumerate(priced) for n in np.flatnonzero(own - own.min() <= gap)
    ]
    costs = np.array([menus[b][0][n] for b, n in pairs])
    totals = np.array([menus[b][1][n] - menus[b][1][chosen[b]] for b, n in pairs]) + costs
    one_each = csr_array((np.ones(len(pairs)), ([b for b, _ in pairs], range(len(pairs)))))
    scale = 1e6 / (budget or 1)
    found = milp(
        totals * scale,
        integrality=np.ones(len(pairs)),
        bounds=Bounds(0, 1),
        constraints=[
            LinearConstraint(one_each, 1, 1),
            LinearConstraint(costs * scale, ub=budget * scale * SLACK),
        ],
        options={"mip_rel_gap": 1e-7, "time_limit": PATIENCE},
    )
    if found.x is None:
        return chosen, False
    better = [n for (_, n), taken in zip(pairs, found.x, strict=True) if taken > 0.5]
    if costs[found.x > 0.5].sum() > budget * (1 + 1e-9):
        return chosen, False
    return min(better, chosen, key=lambda plan: total_cost(menus, plan)), bool(found.success)
