"""Turns a checked building file into the engine's building."""

from analysis.engine import curves, damage, model
from analysis.engine.hazard import HazardCurve
from analysis.engine.types import ZERO, Uniform

from ..library.spec import ComponentSpec
from ..problems import InputError, suggest
from ..units import convert, unit_named
from ..vocabulary import DEFAULT_RESISTANCE, ILF_CLASSES, RESISTANCE_CLASSES
from .curves import BetaExponential
from .demands import engine_response, reading_of
from .read import Checked
from .schema import BuildingFile, Element, Hazard, Ilf, Range, State, Variant

FREE = damage.RepairCost((0.0,), (1.0,), "normal", 0.0)


def state_named(file: BuildingFile, name: str) -> State:
    states = {state.name: state for state in file.states}
    if name not in states:
        known = f" It has: {', '.join(states)}." if states else " It has no states."
        raise InputError(f"The building has no state “{name}”.{suggest(name, states) or known}")
    return states[name]


def with_variant(file: BuildingFile, variant: Variant) -> BuildingFile:
    """The building as a state or a measure leaves it."""

    def changed(element: Element) -> Element:
        if element.name not in variant.resistance:
            return element
        return element.model_copy(update={"resistance": variant.resistance[element.name]})

    subsystems = [
        s.model_copy(
            update={"ilf": variant.ilf.get(s.name, s.ilf), "elements": [*map(changed, s.elements)]}
        )
        for s in file.subsystems
    ]
    return file.model_copy(update={"subsystems": subsystems})


def ilf_range(ilf: Ilf | None) -> Uniform:
    if isinstance(ilf, Range):
        return Uniform(ilf.min, ilf.max)
    if isinstance(ilf, str):
        return Uniform(*ILF_CLASSES[ilf])
    return Uniform(ilf, ilf) if ilf else ZERO


def collapse_shares(file: BuildingFile) -> list[float]:
    """Subsystems without a value share equally what the others leave of the replacement cost."""
    given = [s.value for s in file.subsystems if s.value is not None]
    unvalued = len(file.subsystems) - len(given)
    rest = max(file.replacement_cost - sum(sorted(given)), 0) / max(unvalued, 1)
    values = [rest if s.value is None else s.value for s in file.subsystems]
    total = sum(sorted(values))
    return [value / total if total else 1 / len(values) for value in values]


def engine_hazard(hazard: Hazard) -> HazardCurve:
    return HazardCurve(tuple(hazard.levels), tuple(hazard.annual_rates))


def engine_building(checked: Checked) -> model.Building:
    file, specs = checked.file, checked.components
    if not file.elements:
        raise InputError("The building has no elements at risk yet, so there is nothing to assess.")
    factor = file.cost_factor or 1.0
    components = {key: engine_component(key, spec, factor) for key, spec in specs.items()}

    def vulnerability(element: Element) -> curves.BetaCurve | damage.ComponentGroup:
        if element.component is None:
            return _curve(file, element)
        spec = specs[element.component]
        unit = unit_named(element.unit or "") or spec.unit
        quantity = convert(element.quantity or 0, unit, spec.unit) / spec.unit_size
        return damage.ComponentGroup(components[element.component], quantity, element.blocks or 1)

    subsystems = (
        model.Subsystem(
            s.name,
            ilf_range(s.ilf),
            share,
            tuple(
                model.Element(
                    e.name, reading_of(s, e, specs.get(e.component or "")), vulnerability(e)
                )
                for e in s.elements
            ),
        )
        for s, share in zip(file.subsystems, collapse_shares(file), strict=True)
    )
    return model.Building(
        replacement_cost=file.replacement_cost,
        response=engine_response(file),
        subsystems=tuple(subsystems),
        collapse=model.Collapse(**file.collapse.model_dump()) if file.collapse else None,
        overhead=ilf_range(file.overhead),
    )


def engine_component(reference: str, spec: ComponentSpec, cost_factor: float) -> damage.Component:
    factor = cost_factor * spec.price_factor
    limit_states = (
        damage.LimitState(s.median, s.dispersion, tuple(w / sum(s.weights) for w in s.weights))
        for s in spec.limit_states
    )
    costs = (
        damage.RepairCost(
            tuple(factor * price for price in c.prices), tuple(c.quantities), c.family, c.spread
        )
        if (c := state.cost)
        else FREE
        for state in spec.damage_states
    )
    return damage.Component(reference, tuple(limit_states), tuple(costs))


def _curve(file: BuildingFile, element: Element) -> curves.BetaCurve:
    curve, losses = element.curve, (element.min_loss or 0.0, element.max_loss or 0.0)
    if curve is None:
        raise ValueError(f"{element.name} has no curve")
    if isinstance(curve, BetaExponential):
        h_max = curve.h_max or file.response.model_dump()["h_max"]
        h90 = RESISTANCE_CLASSES[DEFAULT_RESISTANCE] * h_max
        return curves.BetaExponential(*losses, h90, curve.concentration)
    rows = tuple(map(tuple, curve.probabilities))
    return curves.DamageMatrix(*losses, tuple(curve.levels), tuple(curve.damage_ratio_edges), rows)
