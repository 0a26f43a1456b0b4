"""Mean losses alone, which is all that the optimiser and the uncertainty analysis need."""

from dataclasses import dataclass

import numpy as np

from .convolution import NotFactorisableError, convolve, obstacle
from .element_laws import element_law
from .events import standing_events
from .hazard import HazardCurve
from .model import Building
from .sampling import at_level, batches
from .settings import Settings
from .types import no_progress

# One level of shaking, or all of a site's.
Exposure = float | HazardCurve


@dataclass(frozen=True)
class Means:
    """In one earthquake, or per year: each element's repairs, and the chance or rate of collapse.

    They are `exact` if found by quadrature, with no cap or shared discount to tie them together.
    """

    elements: dict[str, float]
    collapse: float
    exact: bool


def _adds_up(building: Building, strongest: float) -> bool:
    if obstacle(building):
        return False
    laws = [element_law(building, element, strongest) for element in building.elements]
    try:
        if sum(law.upper for law in laws) > building.replacement_cost * (1 + 1e-12):
            convolve(building, strongest)
    except NotFactorisableError:
        return False
    return True


def mean_losses(building: Building, exposure: Exposure, settings: Settings) -> Means:
    levels, weights = (
        exposure.nodes(0.1)
        if isinstance(exposure, HazardCurve)
        else (np.array([exposure]), np.ones(1))
    )
    falling = building.collapse_probability(levels)
    if exact := settings.solver != "sampling" and _adds_up(building, float(levels[-1])):
        table = [
            [element_law(building, e, y).mean for y in levels.tolist()] for e in building.elements
        ]
        means = np.array(table) @ (weights * (1 - falling))
    else:
        law = at_level(levels[0], (1 - falling[0]) / settings.samples)
        if isinstance(exposure, HazardCurve):
            law = standing_events(building, exposure, settings.samples)
        drawn = batches(building, law, settings.samples, settings.seed, no_progress)
        means = sum(
            (batch.elements @ batch.weights for batch in drawn), np.zeros(len(building.elements))
        )
    names = (element.name for element in building.elements)
    return Means(dict(zip(names, means.tolist(), strict=True)), float(weights @ falling), exact)
