"""Maximum-likelihood fits of vulnerability to observations (the report, §II.4.1)."""

from dataclasses import dataclass
from math import exp, log, sqrt

import numpy as np
from scipy.optimize import minimize
from scipy.special import betainc, betaln, kolmogorov, ndtr

from .types import Array

EDGE = 1e-3  # A loss ratio this near to 0 or 1 is taken as censored there.


class NoFitError(ValueError):
    """The observations do not determine the parameters."""


@dataclass(frozen=True)
class Test:
    """Kolmogorov-Smirnov, on each observation's place within its own fitted distribution.

    The parameters come from the same data, so `p_value` errs towards accepting the fit.
    """

    statistic: float
    p_value: float


@dataclass(frozen=True)
class BetaFit:
    """`factors` on the demand make the loss at half damage the mean, mean + σ and mean + 2σ."""

    h90: float
    concentration: float
    factors: tuple[float, ...]
    test: Test


@dataclass(frozen=True)
class FragilityFit:
    """`factors` on the demand lower the capacities by none, one and two dispersions."""

    medians: tuple[float, ...]
    dispersion: float
    factors: tuple[float, ...]
    test: Test


def _test(below: Array, above: Array) -> Test:
    """An observation that spans a range of its CDF gets a place drawn evenly from that range."""
    places = np.sort(below + (above - below) * np.random.default_rng(0).random(len(below)))
    steps = np.arange(len(places) + 1) / len(places)
    distance = float(max((steps[1:] - places).max(), (places - steps[:-1]).max()))
    root = sqrt(len(places))
    return Test(distance, float(kolmogorov((root + 0.12 + 0.11 / root) * distance)))


def fit_beta(demands: Array, ratios: Array) -> BetaFit:
    low, high = ratios < EDGE, ratios > 1 - EDGE
    inside = ratios.clip(EDGE, 1 - EDGE)

    def shapes(guess: Array) -> tuple[Array, Array]:
        mean = (1 - 0.1 ** (demands / exp(guess[0]))).clip(1e-9, 1 - 1e-9)
        return mean * exp(guess[1]), (1 - mean) * exp(guess[1])

    def misfit(guess: Array) -> float:
        a, b = shapes(guess)
        logs = (a - 1) * np.log(inside) + (b - 1) * np.log1p(-inside) - betaln(a, b)
        logs[low] = np.log(betainc(a[low], b[low], EDGE) + 1e-300)
        logs[high] = np.log(betainc(b[high], a[high], EDGE) + 1e-300)
        return -float(logs.sum())

    start = log(demands.mean() * log(0.1) / log(1 - inside.mean()))
    found = minimize(
        misfit, [start, 1.0], method="Nelder-Mead", bounds=[(start - 8, start + 8), (-4, 14)]
    )
    if not found.success:
        raise NoFitError("The Beta curve could not be fitted to these observations.")
    kappa, place = exp(found.x[1]), betainc(*shapes(found.x), inside)
    halves = [min(0.5 + k * 0.5 / sqrt(kappa + 1), 0.99) for k in range(3)]
    factors = tuple(log(1 - half) / log(0.5) for half in halves)
    return BetaFit(
        exp(found.x[0]), kappa, factors, _test(np.where(low, 0, place), np.where(high, 1, place))
    )


def fit_fragilities(demands: Array, states: np.ndarray) -> FragilityFit:
    """Ordered probit: one dispersion for all damage states, so that the curves cannot cross."""
    count, logs = int(states.max()), np.log(demands)
    if absent := sorted(set(range(count + 1)) - set(states.tolist())):
        raise NoFitError(
            f"No observation is in state {absent[0]}, so its capacity cannot be found."
        )

    def bounds(guess: Array) -> tuple[Array, Array]:
        cuts = np.r_[-np.inf, guess[1] + np.cumsum([0, *np.exp(guess[2:])]), np.inf]
        return ndtr((cuts[states] - logs) / exp(guess[0])), ndtr(
            (cuts[states + 1] - logs) / exp(guess[0])
        )

    def misfit(guess: Array) -> float:
        below, above = bounds(guess)
        return -float(np.log(np.maximum(above - below, 1e-300)).sum())

    cuts = np.quantile(logs, np.cumsum(np.bincount(states))[:-1] / len(states))
    start = [log(logs.std()), cuts[0], *np.log(np.maximum(np.diff(cuts), 0.05))]
    found = minimize(misfit, start, bounds=[(-4, log(3)), (None, None)] + [(-8, 3)] * (count - 1))
    dispersion = exp(found.x[0])
    if found.fun < 1e-2 * count or not 0.02 < dispersion < 2.99:
        raise NoFitError(
            "The scatter cannot be found: either the states never overlap in demand, or damage "
            "does not grow with it. More observations are needed."
        )
    medians = np.exp(found.x[1] + np.cumsum([0, *np.exp(found.x[2:])]))
    factors = tuple(exp(k * dispersion) for k in range(3))
    return FragilityFit(tuple(medians.tolist()), dispersion, factors, _test(*bounds(found.x)))
