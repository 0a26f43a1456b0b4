"""The hazard's epistemic deviation, from a fractile curve beside the mean curve."""

import re

import numpy as np
from scipy.special import ndtri

from ..tables.source import Source
from .curve import SiteCurve


def stated_in(source: Source) -> float | None:
    """The fractile that an OpenQuake file's first line names."""
    top = source.text[:500] or " ".join(
        cell for rows in source.sheets.rows.values() for row in rows[:3] for cell in row.cells
    )
    found = re.search(r"quantile-(0\.\d+)", top)
    return float(found[1]) if found else None


def deviations(mean: SiteCurve, own: SiteCurve, fractile: float) -> list[list[float]]:
    """Pairs of a mean rate and β, from ln(fractile / mean) = zβ - β²/2 for a lognormal rate.

    Levels off the mean curve, or at which no lognormal gives that ratio, have no pair.
    """
    logs = np.interp(np.log(own.levels), np.log(mean.levels), np.log(mean.rates), np.nan, np.nan)
    z, pairs = float(ndtri(fractile)), []
    for log_rate, rate in zip(logs, own.rates, strict=True):
        if (square := z**2 - 2 * (np.log(rate) - log_rate)) >= 0:
            beta = z - np.sqrt(square) if z > 0 else z + np.sqrt(square)
            if 0 <= beta <= 3:
                pairs.append([float(f"{np.exp(log_rate):.5g}"), round(float(beta), 4)])
    return pairs
