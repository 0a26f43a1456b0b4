"""Vulnerability curves whose loss, given the demand, is a Beta variable."""

from dataclasses import dataclass
from functools import cached_property
from math import log

import numpy as np

from .types import Array


@dataclass(frozen=True)
class BetaExponential:
    """The report's curve: the mean loss ratio reaches 90% at the demand `h90`."""

    min_loss: float
    max_loss: float
    h90: float
    concentration: float

    def ratio(self, demand: Array) -> tuple[Array, Array]:
        """Mean m and concentration κ of the loss ratio; the Beta's shapes are mκ and (1 - m)κ."""
        mean = -np.expm1(log(0.1) * demand / self.h90)
        return mean, np.full_like(mean, self.concentration)


@dataclass(frozen=True)
class DamageMatrix:
    """Liu et al.: `probabilities[level][grade]`, the ratio uniform between each grade's `edges`."""

    min_loss: float
    max_loss: float
    levels: tuple[float, ...]
    edges: tuple[float, ...]
    probabilities: tuple[tuple[float, ...], ...]

    @cached_property
    def moments(self) -> tuple[Array, Array]:
        """Mean and standard deviation of the damage ratio at each level, shape (levels,)."""
        edges, weights = np.array(self.edges), np.array(self.probabilities, dtype=float)
        weights /= weights.sum(axis=1, keepdims=True)
        middles, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
        mean = weights @ middles
        variance = (weights * ((middles - mean[:, None]) ** 2 + widths**2 / 12)).sum(axis=1)
        return mean, np.sqrt(variance)

    def ratio(self, demand: Array) -> tuple[Array, Array]:
        """Mean and concentration, from moments linear in ln(demand) and zero at half level one."""
        knots = np.log([self.levels[0] / 2, *self.levels])
        with np.errstate(divide="ignore"):
            position = np.log(demand)
        mean, sd = (np.interp(position, knots, [0.0, *moment]) for moment in self.moments)
        damaged = mean > 1e-100
        spread = np.divide(mean * (1 - mean), sd**2, out=np.full_like(sd, 2.0), where=damaged)
        return mean, spread - 1


@dataclass(frozen=True)
class MeanScatter:
    """The loss ratio's mean and deviation: linear between `levels`, zero below and held above."""

    min_loss: float
    max_loss: float
    levels: tuple[float, ...]
    means: tuple[float, ...]
    deviations: tuple[float, ...]

    def ratio(self, demand: Array) -> tuple[Array, Array]:
        """With no scatter the concentration is infinite, and the loss fixed."""
        mean, sd = (
            np.interp(demand, self.levels, m, left=0) for m in (self.means, self.deviations)
        )
        spread = np.divide(mean * (1 - mean), sd**2, out=np.full_like(sd, np.inf), where=sd > 1e-7)
        return mean, spread - 1


BetaCurve = BetaExponential | DamageMatrix | MeanScatter
