"""Turns curves and library components into the engine's."""

from analysis.engine import curves, damage

from ..library.spec import ComponentSpec, CostSpec
from ..vocabulary import DEFAULT_RESISTANCE, RESISTANCE_CLASSES
from .curves import BetaExponential, Curve, DamageMatrix
from .schema import Element

FREE = damage.RepairCost("normal", 0.0, (0.0,))


def completed(spec: ComponentSpec, element: Element, cost_factor: float = 1) -> ComponentSpec:
    """The component with the figures that its element supplies in place of the library's."""
    given = element.supplied
    if given is None:
        return spec
    limits, states = spec.limit_states, spec.damage_states
    for key, values in (("median", given.medians), ("dispersion", given.dispersions)):
        if values and len(values) == len(limits):
            limits = [s.model_copy(update={key: v}) for s, v in zip(limits, values, strict=True)]
    if given.repair_costs and len(given.repair_costs) == len(states):
        factor = 1 if spec.by_value else cost_factor * spec.price_factor
        states = [
            state.model_copy(update={"cost": CostSpec.model_construct(prices=[price / factor])})
            for state, price in zip(states, given.repair_costs, strict=True)
        ]
        spec = spec.model_copy(update={"ratios_by_use": {}})
    return spec.model_copy(update={"limit_states": limits, "damage_states": states})


def engine_component(
    name: str, spec: ComponentSpec, cost_factor: float = 1, use: str | None = None
) -> damage.Component:
    """Elements share a quantity discount if their components have the same `name`."""
    limit_states: list[damage.LimitState | damage.TabulatedLimitState] = []
    for state in spec.limit_states:
        weights = tuple(weight / sum(state.weights) for weight in state.weights)
        if state.chances and spec.levels:
            table = tuple(spec.levels), tuple(state.chances)
            limit_states.append(damage.TabulatedLimitState(*table, weights))
        elif state.median is not None and state.dispersion is not None:
            limit_states.append(damage.LimitState(state.median, state.dispersion, weights))

    def column(kind: str, factor: float = 1) -> tuple[damage.RepairCost, ...]:
        return tuple(_cost(getattr(state, kind), factor) for state in spec.damage_states)

    costs = column("cost", 1 if spec.by_value else cost_factor * spec.price_factor)
    if ratios := spec.ratios_by_use.get(use or ""):
        costs = tuple(damage.RepairCost("normal", 0.0, (ratio,)) for ratio in ratios)
    kinds = [k for k in ("time", "carbon") if any(getattr(s, k) for s in spec.damage_states)]
    others = () if spec.by_value else tuple((kind, column(kind)) for kind in kinds)
    return damage.Component(name, tuple(limit_states), costs, others, not spec.by_value)


def _cost(cost: CostSpec | None, factor: float) -> damage.RepairCost:
    if cost is None:
        return FREE
    prices = tuple(factor * price for price in cost.prices)
    return damage.RepairCost(cost.family, cost.spread, prices, tuple(cost.quantities))


def engine_curve(curve: Curve, low: float, high: float, h_max: float = 1) -> curves.BetaCurve:
    """`h_max` serves a Beta curve that has none of its own."""
    if isinstance(curve, BetaExponential):
        h90 = RESISTANCE_CLASSES[DEFAULT_RESISTANCE] * (curve.h_max or h_max)
        return curves.BetaExponential(low, high, h90, curve.concentration)
    levels = tuple(curve.levels)
    if isinstance(curve, DamageMatrix):
        rows = tuple(map(tuple, curve.probabilities))
        return curves.DamageMatrix(low, high, levels, tuple(curve.damage_ratio_edges), rows)
    return curves.MeanScatter(low, high, levels, tuple(curve.means), tuple(curve.deviations))
