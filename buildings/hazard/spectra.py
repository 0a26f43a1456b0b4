"""Estimates the curves that a site lacks from those that it has."""

from collections.abc import Sequence
from math import log

import numpy as np

from analysis.engine.hazard import HazardCurve
from analysis.engine.types import Array

from ..units import measure_at
from .curve import SiteCurve, kept_rising
from .importer import indicative_cities
from .matching import PGA_PERIOD, hazard_for

PERIODS = (0.0, 0.2, 0.5, 1.0, 2.0, 4.0)  # s; those of the cities' curves.
USUAL_SOIL = "D"


def missing_periods(curves: Sequence[SiteCurve]) -> list[float]:
    """Those that the site neither has nor can interpolate well. None without a curve to go by."""
    own = [curve.period for curve in curves if curve.period is not None]
    spectral = [period for period in own if period]
    shortest, longest = min(spectral, default=np.inf), max(spectral, default=0)
    missing = [p for p in PERIODS if p not in own and not shortest <= p <= longest]
    return missing if min(own, default=np.inf) <= PERIODS[-1] else []


def estimated(curves: Sequence[SiteCurve], soil_class: str | None) -> list[SiteCurve]:
    """Each is the nearest curve, times the cities' mean ratio of the two at the same rate."""
    usable = [c for c in curves if c.period is not None and c.period <= PERIODS[-1]]
    found = []
    for period in missing_periods(curves):
        known = min(
            usable, key=lambda c: abs(log((c.period or PGA_PERIOD) / (period or PGA_PERIOD)))
        )
        measure, soil = measure_at(period), None if known.rock else soil_class or USUAL_SOIL
        ratios = _typical(measure, soil, known.rates) / _typical(known.measure, soil, known.rates)
        levels = kept_rising((np.array(known.levels) * ratios).tolist())
        source = (
            f"Estimated from the site's {known.measure}, by the shape of the shaking in five "
            "western US cities."
        )
        found.append(SiteCurve(measure, tuple(levels), known.rates, known.rock, True, source))
    return found


def _typical(measure: str, soil_class: str | None, rates: Sequence[float]) -> Array:
    """The geometric mean of the cities' levels at these annual rates."""
    hazards = (hazard_for(city, soil_class, measure) for city in indicative_cities().values())
    levels = [HazardCurve(h["levels"], h["annual_rates"]).level(np.array(rates)) for h in hazards]
    return np.exp(np.log(levels).mean(axis=0))
