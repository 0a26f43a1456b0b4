"""The period at which a damaged building of a Hazus type sways.

ASCE 7's formula is deliberately short, for design. With it, an old masonry building would seem
to lose a fifth of what Hazus expects, because it hardly drifts. So the period is taken from
Hazus's own figures instead: it is the one at which the first mode's mean drift reaches the
median of extensive damage at the PGA at which the whole-building curve does.
"""

from functools import cache

import numpy as np

from ..file import responses
from ..file.demands import first_mode, first_mode_period
from ..library import builtin
from ..vocabulary import STRUCTURES
from .facts import available_level, whole_building_curve

EXTENSIVE = 2
LONGEST = 4.0  # s; hazard curves seldom go further.


def reference_spectrum(period: float) -> float:
    """SA(period) over PGA, in the shape of spectrum that Hazus's PGA curves take for granted."""
    return min(2.5, 1.5 / period)


@cache
def effective_period(structure: str, level: str, storeys: int) -> float:
    """Never below ASCE 7's period."""
    library = builtin.library("hazus").components
    drift = (
        library[f"STR.{structure}.{available_level(structure, level)}"]
        .limit_states[EXTENSIVE]
        .median
    )
    pga = library[whole_building_curve(structure, level, storeys)].limit_states[EXTENSIVE].median
    plain = responses.FirstMode(kind="first_mode", system=STRUCTURES[structure].system)
    shortest = first_mode_period(plain, storeys)
    periods = np.geomspace(shortest, max(shortest, LONGEST), 30)
    drifts = []
    for period in periods.tolist():
        model = first_mode(plain.model_copy(update={"period": period}), storeys)
        medians = model.medians(np.array([(pga or 0) * reference_spectrum(period)]))
        drifts.append(
            medians[[n for key, n in model.columns.items() if key.type == "drift"]].mean()
        )
    return round(float(np.interp(drift or 0, np.maximum.accumulate(drifts), periods)), 2)
