"""A collapse capacity from Hazus's share of completely damaged buildings that collapse."""

from math import exp, hypot, log

import numpy as np
from scipy.special import ndtr, ndtri

from analysis.engine.model import LognormalResponse

from ..file.read import Document
from ..library import builtin
from .facts import available_level, whole_building_curve


def assumed_collapse(
    response: LognormalResponse, structure: str, level: str, storeys: int
) -> Document | None:
    """None if the response gives no drifts.

    P(collapse) is that share times P(complete damage in the worst storey). The product is not
    lognormal, so the lognormal is matched to it at the median of complete damage and at 1.5
    dispersions below, the range that the annual rate of collapse comes from.
    """
    library = builtin.library("hazus").components
    complete = library[f"STR.{structure}.{available_level(structure, level)}"].limit_states[-1]
    share = library[whole_building_curve(structure, level, storeys)].limit_states[-1].weights[-1]
    drifts = [column for key, column in response.columns.items() if key.type == "drift"]
    if not drifts:
        return None
    levels = np.geomspace(1e-3, 1e3, 200)
    worst = np.maximum.accumulate(response.medians(levels)[drifts].max(axis=0))
    median = np.exp(np.interp([log(complete.median or 1)], np.log(worst), np.log(levels)))
    dispersion = hypot(complete.dispersion or 0, float(response.dispersions(median)[drifts].mean()))
    upper, lower = ndtri(share * ndtr([0, -1.5]))
    matched = float(1.5 * dispersion / (upper - lower))
    return {
        "median": float(f"{median[0] * exp(-upper * matched):.3g}"),
        "dispersion": round(matched, 2),
    }
