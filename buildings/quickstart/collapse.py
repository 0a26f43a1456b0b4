"""A collapse capacity from Hazus's drift at complete structural damage."""

from math import hypot, log

import numpy as np

from analysis.engine.model import LognormalResponse

from ..file.read import Document
from ..library import builtin
from .facts import available_level


def assumed_collapse(response: LognormalResponse, structure: str, level: str) -> Document | None:
    """The shaking at which the worst storey is completely damaged. None if there are no drifts.

    Such a building has fallen, wholly or in part, or is about to, and is replaced. That is the
    event that building codes count. Hazus's own collapse rate is only the share of such buildings'
    area that comes down; taking that would put the median at tens of g.
    """
    library = builtin.library("hazus").components
    complete = library[f"STR.{structure}.{available_level(structure, level)}"].limit_states[-1]
    drifts = [column for key, column in response.columns.items() if key.type == "drift"]
    if not drifts:
        return None
    levels = np.geomspace(1e-3, 1e3, 200)
    worst = np.maximum.accumulate(response.medians(levels)[drifts].max(axis=0))
    median = np.exp(np.interp([log(complete.median or 1)], np.log(worst), np.log(levels)))
    dispersion = hypot(complete.dispersion or 0, float(response.dispersions(median)[drifts].mean()))
    return {"median": float(f"{median[0]:.3g}"), "dispersion": round(dispersion, 2)}
