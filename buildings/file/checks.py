"""Rules that tie one part of a building file to another, or to a library."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from analysis.engine.response import DemandKey

from ..library.spec import Catalogue, ComponentSpec
from ..problems import Path, suggest
from ..units import UNIT_LABELS, UNITS, measure_at, spectral_period, unit_named
from . import responses
from .curves import BetaExponential
from .demands import engine_response, first_mode_period, reading_of
from .fields import MOST_ELEMENTS
from .schema import BuildingFile, Element, Subsystem, Variant

Found = Iterator[tuple[Path, str]]


def problems_in(file: BuildingFile, catalogue: Catalogue) -> Found:
    if (count := len(file.elements)) > MOST_ELEMENTS:
        yield ("subsystems",), f"A building may have {MOST_ELEMENTS:,} elements, not {count:,}."
        return
    yield from _names(file)
    broken = list(_response(file))
    yield from broken
    keys = None if broken else getattr(engine_response(file), "columns", None)
    for s, subsystem in enumerate(file.subsystems):
        yield from _under(("subsystems", s), _level(file, subsystem.level))
        for e, element in enumerate(subsystem.elements):
            found = _element(file, subsystem, element, catalogue, keys)
            yield from _under(("subsystems", s, "elements", e), found)
    yield from _variants(file, "states", file.states)
    yield from _variants(file, "measures", file.measures)


def _under(prefix: Path, found: Iterable[tuple[Path, str]]) -> Found:
    return (((*prefix, *path), message) for path, message in found)


def _names(file: BuildingFile) -> Found:
    named: dict[str, list[tuple[Path, str]]] = {
        key[:-1]: [((key, i), part.name) for i, part in enumerate(getattr(file, key))]
        for key in ("subsystems", "states", "measures")
    }
    named["element"] = [
        (("subsystems", s, "elements", e), element.name)
        for s, subsystem in enumerate(file.subsystems)
        for e, element in enumerate(subsystem.elements)
    ]
    for noun, parts in named.items():
        places: dict[str, list[Path]] = {}
        for path, name in parts:
            places.setdefault(name, []).append(path)
        for name, paths in places.items():
            for path in paths if len(paths) > 1 else ():
                yield (*path, "name"), f"Another {noun} in this building is called “{name}”."


def _level(file: BuildingFile, level: int | None) -> Found:
    if level is not None and level > file.storeys + 1:
        yield ("level",), f"Level {level} is above the roof, which is level {file.storeys + 1}."


def _response(file: BuildingFile) -> Found:
    response = file.response
    if isinstance(response, responses.PowerLaw):
        seen = set()
        for d, demand in enumerate(response.demands):
            if (key := (demand.type, demand.level, demand.direction)) in seen:
                message = "This type, level and direction are given twice."
                yield ("response", "demands", d, "level"), message
            seen.add(key)
    if not isinstance(response, responses.FirstMode):
        return
    sizes = {"storey_heights": (1, file.storeys), "mode_shape": (file.storeys,)}
    for name, allowed in sizes.items():
        values = getattr(response, name)
        if values is not None and len(values) not in allowed:
            yield ("response", name), f"There are {len(values)} values for {file.storeys} storeys."
            return
    period = first_mode_period(response, file.storeys)
    given = spectral_period(file.intensity_measure)
    if not given or abs(given - period) > 0.05 * period + 0.005:
        message = (
            "The first-mode response needs the spectral acceleration at the building's period: "
            f"use {measure_at(round(period, 2))}."
        )
        yield ("intensity_measure",), message


def _element(
    file: BuildingFile,
    subsystem: Subsystem,
    element: Element,
    catalogue: Catalogue,
    keys: Collection[DemandKey] | None,
) -> Found:
    found = list(_level(file, element.level))
    if (element.curve is None) == (element.component is None):
        found.append((("component",), "Give either a library component or a curve, and only one."))
    elif element.component:
        found += _component(element, element.component, catalogue)
    else:
        found += _curve(file, element)
    yield from found
    if not found and keys is not None:
        yield from _demand(subsystem, element, catalogue.get(element.component or ""), keys)


def _keys(element: Element, needed: list[str], unused: list[str], kind: str) -> Found:
    for key in needed:
        if getattr(element, key) is None:
            yield (key,), f"This is required for {kind}."
    for key in unused:
        if getattr(element, key) is not None:
            yield (key,), f"This does not apply to {kind}."


def _curve(file: BuildingFile, element: Element) -> Found:
    yield from _keys(element, ["max_loss"], ["quantity", "unit", "blocks"], "a curve")
    own_scale = not isinstance(file.response, responses.HeightRule)
    if own_scale and isinstance(element.curve, BetaExponential) and element.curve.h_max is None:
        yield ("curve", "h_max"), "The largest demand (h_max) is required with this response."


def _component(element: Element, reference: str, catalogue: Catalogue) -> Found:
    yield from _keys(element, ["quantity", "unit"], ["min_loss", "max_loss"], "a component")
    component = catalogue.get(reference)
    if component is None:
        yield ("component",), f"No library has “{reference}”.{suggest(reference, catalogue, 0.8)}"
        return
    if component.missing:
        message = (
            f"{reference} is incomplete: its library gives no {' or '.join(component.missing)}, "
            "so it cannot be priced. Choose another component, or describe it with a curve."
        )
        yield ("component",), message
    if element.demand not in (None, component.demand):
        yield ("demand",), f"{reference} is damaged by {component.demand}, not {element.demand}."
    if element.unit:
        unit, dimension = unit_named(element.unit), UNITS[component.unit][0]
        fitting = " or ".join(UNIT_LABELS[own] for own in component.units)
        if unit is None:
            yield ("unit",), f"“{element.unit}” is not a known unit. Use {fitting}."
        elif UNITS[unit][0] != dimension and not component.missing:
            message = f"{reference} is measured by {dimension}, not by {UNITS[unit][0]}."
            yield ("unit",), f"{message} Use {fitting}."


def _demand(
    subsystem: Subsystem,
    element: Element,
    component: ComponentSpec | None,
    keys: Collection[DemandKey],
) -> Found:
    if component is None and element.demand is None:
        yield ("demand",), "Say which demand damages this element."
        return
    reading = reading_of(subsystem, element, component)
    found = reading.among(keys)
    if not found:
        way = f", direction {reading.direction}" if reading.direction else ""
        message = (
            f"This element needs the {reading.type.replace('_', ' ')} at level {reading.level}"
            f"{way}, which the building's response does not give."
        )
        yield ("component" if component else "demand",), message
    elif component and component.directional and len(found) > 1:
        yield ("direction",), "This component is damaged along one direction: choose 1 or 2."


def _variants(file: BuildingFile, key: str, variants: Sequence[Variant]) -> Found:
    known = {
        "ilf": ("subsystem", {subsystem.name for subsystem in file.subsystems}),
        "resistance": ("element", {element.name for element in file.elements}),
    }
    for v, variant in enumerate(variants):
        for table, (noun, names) in known.items():
            for count, name in enumerate(sorted(getattr(variant, table).keys() - names)):
                hint = suggest(name, names) if count < 3 else ""
                yield (key, v, table, name), f"The building has no {noun} of this name.{hint}"
