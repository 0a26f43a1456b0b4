"""What a valid building file leaves out or leaves to be assumed. Every result repeats these."""

from collections import defaultdict
from collections.abc import Iterator

from analysis.engine.range_checks import some

from ..problems import shortened
from ..units import spectral_period
from ..vocabulary import SLAB_DEMANDS
from . import responses
from .components import completed
from .demands import code_pga_ratio, engine_response, first_mode_period, reading_of
from .read import Checked
from .schema import BuildingFile

_ASSUMED = {
    "structure": "the structure",
    "code_level": "the earthquake design",
    "response": "how it sways",
    "collapse": "what makes it collapse",
}
_CONCRETE = {"C1", "C2", "C3", "PC1", "PC2"}
DUCTILE_CONCRETE_YEAR = 1976  # Californian frames were not ductile before the mid-1970s.
_ELEMENT_NOTICES = {
    "unrelated": "The response gives every element the same kind of demand, but the library "
    "curves of {} expect another. Their losses mean little: use another kind of response.",
    "ignored": "{}: damaged by shaking in any direction, so the direction given is not used.",
    "one way": "{}: the response gives only one of the two directions, and only that one is used.",
    "basement": "{}: below ground, so taken to move with the ground.",
}


def notices(checked: Checked) -> list[str]:
    return [
        *_assumed(checked.file),
        *_building(checked.file),
        *_coverage(checked.file),
        *_prices(checked),
        *_elements(checked),
    ]


def left_out(checked: Checked) -> list[str]:
    """The gravest notices: elements whose loss no figure includes, by component."""
    names = defaultdict(list)
    for element in checked.file.elements:
        if (spec := checked.components.get(element.component or "")) and (
            missing := completed(spec, element).missing
        ):
            names[element.component, shortened(spec.name), " or ".join(missing)].append(
                element.name
            )
    return [
        f"Left out: {reference} ({name}) is incomplete, with no {missing}. Its loss is in none of "
        f"the figures: {some(elements, 3)}."
        for (reference, name, missing), elements in names.items()
    ]


def hazard_warnings(file: BuildingFile) -> list[str]:
    if not (file.hazard and file.hazard.indicative):
        return []
    return [
        "The hazard curve is indicative: good for a first look, but not for a decision. "
        "Load the site's own curves."
    ]


def _assumed(file: BuildingFile) -> Iterator[str]:
    what = [_ASSUMED[key] for key in file.assumed or []]
    if count := sum(bool(element.assumed) for element in file.elements):
        what.append(f"{count:,} of {len(file.elements):,} elements")
    if any(subsystem.assumed for subsystem in file.subsystems):
        what.append("indirect loss factors")
    if what:
        yield f"Assumed from typical buildings, and not yet confirmed: {', '.join(what)}."
    is_old = file.year_built is not None and file.year_built < DUCTILE_CONCRETE_YEAR
    if is_old and file.structure in _CONCRETE and "collapse" in (file.assumed or []):
        yield (
            f"Concrete from before {DUCTILE_CONCRETE_YEAR} can be brittle, and ten or more times "
            "as likely to collapse as is assumed here. Have an engineer assess it."
        )


def _building(file: BuildingFile) -> Iterator[str]:
    if names := [s.name for s in file.subsystems if s.ilf is None]:
        yield f"No indirect loss factor is given for {some(names)}, so none is counted there."
    if names := [s.name for s in file.subsystems if not s.elements]:
        yield f"Nothing is recorded in {some(names)}, so no repairs are counted there."
    names = [s.name for s in file.subsystems if s.value is None]
    if file.collapse and 0 < len(names) < len(file.subsystems):
        yield (
            f"No value is given for {some(names)}. In a collapse these share equally whatever "
            "the others' values leave of the replacement cost."
        )
    response = file.response
    site_gives_pga = file.hazard and file.hazard.pga
    if isinstance(response, responses.FirstMode) and not (response.pga_ratio or site_gives_pga):
        ratio = code_pga_ratio(first_mode_period(response, file.storeys))
        yield (
            f"With no PGA curve for the site, the ground's acceleration is taken as {ratio:.2g} "
            "times the spectral acceleration, as on a building code's spectrum."
        )


def _coverage(file: BuildingFile) -> Iterator[str]:
    """Hazus's parts of a storey stand for everything in it, and should add up to its value."""
    if not any((e.component or "").startswith(("hazus:STR", "hazus:NSD")) for e in file.elements):
        return
    share = sum(element.max_loss or 0 for element in file.elements) / file.replacement_cost
    counted = [element.name for element in file.elements if element.max_loss is None]
    added_up = f"The elements' values add up to {share:.0%} of the replacement cost"
    if share > 1.02:
        yield f"{added_up}. Something may be counted twice, or that cost is too low."
    elif counted and share > 0.98:
        yield (
            f"The typical elements already stand for the whole building, so {some(counted)} may "
            "be counted twice. Lower the typical ones' values by what you have recorded."
        )
    elif not counted and share < 0.98:
        yield f"{added_up}. Damage to the rest is not counted, short of a collapse."


def _prices(checked: Checked) -> Iterator[str]:
    file = checked.file
    used = {e.component: checked.components[e.component] for e in file.elements if e.component}
    if file.occupancy is None and any(spec.ratios_by_use for spec in used.values()):
        yield "The building's use is not given, so Hazus's repair costs for offices are taken."
    if file.cost_factor is None and not all(spec.by_value for spec in used.values()):
        yield (
            "No cost factor is given, so library repair costs stay at 2011 US prices"
            + ("." if file.currency == "USD" else f", with 1 USD counted as 1 {file.currency}.")
        )
    for reference, spec in used.items():
        free = [str(n) for n, state in enumerate(spec.damage_states, 1) if not state.cost]
        if 0 < len(free) < len(spec.damage_states):
            yield (
                f"The library gives no repair cost for damage state {' and '.join(free)} of "
                f"{reference}, so that damage is counted as costing nothing."
            )
    if older := [key for key, spec in used.items() if spec.price_factor != 1]:
        yield (
            f"The prices of {some(older)} are brought to 2011 by US consumer prices before the "
            "cost factor applies."
        )


def _elements(checked: Checked) -> Iterator[str]:
    file = checked.file
    keys = getattr(engine_response(file), "columns", None)
    in_g = isinstance(file.response, responses.Direct) and (
        spectral_period(file.intensity_measure) is not None
    )
    found = defaultdict(list)
    for subsystem in file.subsystems:
        for element in subsystem.elements:
            component = checked.components.get(element.component or "")
            reading = reading_of(file, subsystem, element, component)
            if keys is None:
                if (
                    component
                    and reading.type != "shaking"
                    and not (in_g and reading.type == "acceleration")
                ):
                    found["unrelated"].append(element.name)
                continue
            if component and completed(component, element).missing:
                continue
            if element.direction and not reading.direction:
                found["ignored"].append(element.name)
            if not reading.direction and len(reading.among(keys)) == 1:
                found["one way"].append(element.name)
            if reading.storey == 0 and reading.type in SLAB_DEMANDS:
                found["basement"].append(element.name)
    for kind, names in found.items():
        yield _ELEMENT_NOTICES[kind].format(some(sorted(names)))
