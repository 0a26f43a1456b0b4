"""Shaking from magnitude and distance, by Boore, Stewart, Seyhan and Atkinson (2014)."""

from functools import lru_cache

from ..problems import InputError, Problem
from ..units import spectral_period

MOST_MAGNITUDE, MOST_DISTANCE = 8.5, 300


def require_reach(measure: str, magnitude: float, distance_km: float) -> float:
    """The period of the measure, if the model covers this case."""
    period = spectral_period(measure)
    if period is None or not (period == 0 or 0.01 <= period <= 10):
        message = (
            f"They need shaking measured as PGA, or as SA from 0.01 to 10 s, not as {measure}."
        )
        raise InputError(Problem(message, place="aftershocks"))
    if magnitude > MOST_MAGNITUDE or distance_km > MOST_DISTANCE:
        message = (
            f"The ground-motion model ends at magnitude {MOST_MAGNITUDE} and {MOST_DISTANCE} km."
        )
        raise InputError(Problem(message, place="aftershocks"))
    return period


@lru_cache(maxsize=1024)
def shaking(measure: str, magnitude: float, distance_km: float, vs30: float) -> tuple[float, float]:
    """The median in g, and its log deviation."""
    import pygmm  # It takes a second to load.

    period = require_reach(measure, magnitude, distance_km)
    scenario = pygmm.Scenario(mag=magnitude, dist_jb=distance_km, v_s30=vs30, mechanism="U")
    model = pygmm.BooreStewartSeyhanAtkinson2014(scenario)
    if period == 0:
        return float(model.pga), float(model.ln_std_pga)
    periods = [period]
    return float(model.interp_spec_accels(periods)[0]), float(model.interp_ln_stds(periods)[0])
