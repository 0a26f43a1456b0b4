"""Adjusts rock curves to a site's soil by the NEHRP site coefficients.

The figures are those of ASCE 7-10's tables 11.4-1 and 11.4-2, which are relative to class B.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import log

import numpy as np

from analysis.engine.types import Array

from .curve import SiteCurve, kept_rising

SOIL_CLASSES = {
    "A": "A: hard rock",
    "B": "B: rock",
    "C": "C: very dense soil or soft rock",
    "D": "D: stiff soil",
    "E": "E: soft clay",
}

SHORT_PERIOD, LONG_PERIOD = 0.2, 1.0
SS = (0.25, 0.5, 0.75, 1.0, 1.25)
S1 = (0.1, 0.2, 0.3, 0.4, 0.5)
FA = {
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.2, 1.2, 1.1, 1.0, 1.0),
    "D": (1.6, 1.4, 1.2, 1.1, 1.0),
    "E": (2.5, 1.7, 1.2, 0.9, 0.9),
}
FV = {
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.7, 1.6, 1.5, 1.4, 1.3),
    "D": (2.4, 2.0, 1.8, 1.6, 1.5),
    "E": (3.5, 3.2, 2.8, 2.4, 2.4),
}


def on_soil(curve: SiteCurve, soil_class: str | None, site: Sequence[SiteCurve]) -> SiteCurve:
    """Fa serves up to 0.2 s and Fv from 1 s; between, the factor is linear in ln(period)."""
    period = curve.period
    if not soil_class:
        remark = "The site has no soil class, so it is taken as rock; soil shakes more."
        return replace(curve, source=curve.noting(remark)) if curve.rock else curve
    if not curve.rock or period is None:
        remark = f"Not marked as a rock curve, so not adjusted to soil class {soil_class}."
        return replace(curve, source=curve.noting(remark))
    levels = np.array(curve.levels)
    if period == 0:  # The code's table for PGA is Fa's, entered with 2.5 times the PGA.
        factors = np.interp(2.5 * levels, SS, FA[soil_class])
    else:
        fa = np.interp(_rock_at(SHORT_PERIOD, curve, site), SS, FA[soil_class])
        fv = np.interp(_rock_at(LONG_PERIOD, curve, site), S1, FV[soil_class])
        long = float(np.interp(log(period), np.log([SHORT_PERIOD, LONG_PERIOD]), [0, 1]))
        factors = (1 - long) * fa + long * fv
    adjusted = (levels * factors).tolist()
    remark = f"Adjusted from rock to soil class {soil_class} by the NEHRP factors."
    if (np.diff(adjusted) <= 0).any():
        remark += " Where they would make rarer shaking weaker, it is held level."
        adjusted = kept_rising(adjusted)
    return replace(curve, levels=tuple(adjusted), rock=False, source=curve.noting(remark))


def _rock_at(period: float, curve: SiteCurve, site: Sequence[SiteCurve]) -> Array:
    """SA(period) on rock at the curve's rates: the site's own, or else by a code spectrum."""
    for other in site:
        if other.rock and other.period == period:
            return other.hazard.level(np.array(curve.rates))
    corner = 0.4  # s; where a rock spectrum turns from its plateau to 1/T.
    return np.array(curve.levels) * max(curve.period or 0, corner) / max(period, corner)
