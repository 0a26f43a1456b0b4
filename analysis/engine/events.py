"""Every earthquake that a site can have, with its annual rate and what it costs."""

from dataclasses import dataclass
from functools import cache
from math import sqrt
from typing import Literal

import numpy as np

from .convolution import NotFactorisableError, collapsed, convolve, obstacle
from .distribution import Distribution, mixture
from .element_laws import element_law
from .hazard import HazardCurve
from .model import Building
from .outcome import Losses
from .sampling import batches, standard_error
from .settings import Settings, Solver
from .simulator import ShakingLaw
from .types import Array, Progress

Kind = Literal["direct", "total"]
KINDS: tuple[Kind, ...] = ("direct", "total")


@dataclass(frozen=True, eq=False)
class Repairs:
    """Earthquakes that leave the building standing; each array has shape (n,)."""

    shaking: Array
    rates: Array
    losses: Array


@dataclass(frozen=True, eq=False)
class Events:
    """`element_rates` is each element's direct repair cost per year."""

    repairs: dict[Kind, Repairs]
    collapse_shaking: Array
    collapse_rates: Array
    fallen: Losses
    replacement_cost: float
    element_rates: Array
    solver: Solver
    error: float

    def pick(self, kind: Kind, repairs: Array, collapses: Array, total: float) -> Distribution:
        """The loss when events have chances in proportion to the weights given.

        The chances are scaled to add up to `total`, and the rest is the chance of no event.
        """
        own, falls = float(repairs.sum()), float(collapses.sum())
        scale = total / (own + falls) if own + falls else 0.0
        parts = [(1 - scale * (own + falls), Distribution.fixed(0.0))]
        parts.append((scale * falls, getattr(self.fallen, kind)))
        if own > 0:
            cap = self.replacement_cost if kind == "direct" else None
            standing = Distribution.of_points(self.repairs[kind].losses, repairs / own, cap=cap)
            parts.append((scale * own, standing))
        return mixture(parts)

    def severity(self, kind: Kind) -> tuple[float, Distribution]:
        """The annual rate of all events, and the loss in one taken at random."""
        rates = self.repairs[kind].rates
        rate = float(rates.sum() + self.collapse_rates.sum())
        return rate, self.pick(kind, rates, self.collapse_rates, 1.0)


def events(
    building: Building, hazard: HazardCurve, settings: Settings, progress: Progress
) -> Events:
    solved = None
    if settings.solver != "sampling":
        try:
            if reason := obstacle(building):
                raise NotFactorisableError(reason)
            solved = _by_convolution(building, hazard, progress)
        except NotFactorisableError:
            if settings.solver:
                raise
    repairs, element_rates, error = solved or _by_sampling(building, hazard, settings, progress)
    levels, rates = hazard.nodes(width=0.02)
    return Events(
        repairs=repairs,
        collapse_shaking=levels,
        collapse_rates=rates * building.collapse_probability(levels),
        fallen=collapsed(building).building,
        replacement_cost=building.replacement_cost,
        element_rates=element_rates,
        solver="convolution" if solved else "sampling",
        error=error,
    )


def _joined(pieces: list[tuple[Array, Array, Array]]) -> Repairs:
    return Repairs(*(np.concatenate(arrays) for arrays in zip(*pieces, strict=True)))


def _by_convolution(
    building: Building, hazard: HazardCurve, progress: Progress
) -> tuple[dict[Kind, Repairs], Array, float]:
    @cache
    def moments(level: float) -> tuple[float, float]:
        laws = [element_law(building, element, level) for element in building.elements]
        return sum(law.mean for law in laws), sqrt(sum(law.variance for law in laws))

    least = 1e-3 * moments(hazard.levels[-1])[0]

    def steep(low: float, high: float) -> bool:
        """Where the loss moves further than it scatters, its percentiles would come in steps."""
        (before, _), (mean, sd) = moments(low), moments(high)
        return mean > least and mean - before > min(0.4 * mean, max(2 * sd, 0.03 * mean))

    levels, rates = hazard.nodes(0.2, steep)
    rates = rates * (1 - building.collapse_probability(levels))
    pieces: dict[Kind, list[tuple[Array, Array, Array]]] = {kind: [] for kind in KINDS}
    element_rates, annual, error = np.zeros(len(building.elements)), 0.0, 0.0
    # From the top down, so that a cap that binds is found at once.
    for done, (level, rate) in enumerate(zip(levels[::-1], rates[::-1], strict=True)):
        progress(done / len(levels))
        outcome = convolve(building, float(level))
        element_rates += rate * outcome.element_means
        annual += rate * outcome.building.total.mean
        error += rate * outcome.building.total.mean * outcome.error
        for kind in KINDS:
            loss = getattr(outcome.building, kind)
            values = np.append(loss.values, [mass.value for mass in loss.masses])
            weights = np.append(loss.weights, [mass.probability for mass in loss.masses])
            pieces[kind].append((np.full_like(values, level), rate * weights, values))
    repairs = {kind: _joined(pieces[kind]) for kind in KINDS}
    return repairs, element_rates, float(error / annual) if annual else 0.0


def standing_events(building: Building, hazard: HazardCurve, samples: int) -> ShakingLaw:
    """Weights that add up to the annual rate of earthquakes which leave the building standing."""

    def law(uniform: Array) -> tuple[Array, Array]:
        shaking, rates = hazard.draw(uniform)
        return shaking, rates * (1 - building.collapse_probability(shaking)) / samples

    return law


def _by_sampling(
    building: Building, hazard: HazardCurve, settings: Settings, progress: Progress
) -> tuple[dict[Kind, Repairs], Array, float]:
    samples = 3 * settings.samples  # They are spread over the whole range of shaking.

    standing = standing_events(building, hazard, samples)
    mean_ilfs = np.array([subsystem.ilf.mean for subsystem in building.subsystems])
    pieces: dict[Kind, list[tuple[Array, Array, Array]]] = {kind: [] for kind in KINDS}
    element_rates, estimates = np.zeros(len(building.elements)), []
    for batch in batches(building, standing, samples, settings.seed, progress):
        element_rates += batch.elements @ batch.weights
        estimates += batch.estimates(mean_ilfs)
        pieces["direct"].append((batch.shaking, batch.weights, batch.direct))
        pieces["total"].append((batch.shaking, batch.weights, batch.total))
    repairs = {kind: _joined(pieces[kind]) for kind in KINDS}
    return repairs, element_rates, standard_error(estimates)
