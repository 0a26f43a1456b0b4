"""Components with lognormal damage states and a repair cost for each (FEMA P-58)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import exp, log, pi, sqrt
from typing import Literal

import numpy as np
from scipy.special import ndtr

from .types import Array

NormalCdf = Callable[[np.ndarray], np.ndarray]


def _normal_density(z: Array | float) -> Array:
    return np.exp(-np.square(z) / 2) / sqrt(2 * pi)


@dataclass(frozen=True)
class RepairCost:
    """Cost per library unit: `prices` at the damaged `quantities`, times a random multiplier.

    The multiplier is lognormal with median 1 and log deviation `spread`, or normal with mean 1
    and deviation `spread`, truncated at zero.
    """

    prices: tuple[float, ...]
    quantities: tuple[float, ...]
    family: Literal["lognormal", "normal"]
    spread: float

    def price(self, quantity: Array) -> Array:
        """Linear between the listed quantities and constant beyond them."""
        return np.interp(quantity, self.quantities, self.prices)

    @cached_property
    def moments(self) -> tuple[float, float]:
        """Mean and variance of the multiplier."""
        if self.family == "lognormal" or self.spread == 0:
            return exp(self.spread**2 / 2), exp(self.spread**2) * (exp(self.spread**2) - 1)
        mills = float(_normal_density(1 / self.spread) / ndtr(1 / self.spread))
        return 1 + self.spread * mills, self.spread**2 * (1 - mills / self.spread - mills**2)

    @property
    def upper(self) -> float:
        """A multiplier that is exceeded with probability 1e-9."""
        return exp(6 * self.spread) if self.family == "lognormal" else 1 + 6 * self.spread

    def stop_loss(self, x: Array) -> Array:
        """E[max(multiplier - x, 0)] for x ≥ 0."""
        if self.spread == 0:
            return np.maximum(1 - x, 0)
        if self.family == "normal":
            z = (1 - x) / self.spread
            return self.spread * (_normal_density(z) + z * ndtr(z)) / ndtr(1 / self.spread)
        with np.errstate(divide="ignore"):
            z = -np.log(x) / self.spread
        return self.moments[0] * ndtr(z + self.spread) - x * ndtr(z)


@dataclass(frozen=True)
class LimitState:
    """A lognormal capacity. `weights` split it into exclusive damage states and sum to 1."""

    median: float
    dispersion: float
    weights: tuple[float, ...] = (1.0,)


@dataclass(frozen=True)
class Component:
    """`costs` has one entry per damage state, numbered on through the limit states."""

    id: str
    limit_states: tuple[LimitState, ...]
    costs: tuple[RepairCost, ...]

    def exceedance(self, log_demand: np.ndarray, normal_cdf: NormalCdf = ndtr) -> np.ndarray:
        """P(damage state ≥ k), shape (damage states, n), from ln(demand) of shape (n,).

        One draw serves all of a block's limit states, so each is reached with the largest of
        its own curve and those above it, which stays in order where curves cross. The draw is
        uniform within a limit state, so it picks among the weighted damage states too.
        """
        chances = np.empty((len(self.costs), len(log_demand)), log_demand.dtype)
        row, above = len(chances), np.zeros_like(log_demand)
        for state in reversed(self.limit_states):
            margin = log_demand - log(state.median)
            own = normal_cdf(margin / state.dispersion) if state.dispersion else margin >= 0
            row -= len(state.weights)
            reached = np.maximum(own, above, out=chances[row])
            for k in range(1, len(state.weights)):
                part = above + (reached - above) * sum(state.weights[k:])
                np.minimum(part, chances[row + k - 1], out=chances[row + k])
            above = reached
        return chances

    def state_probabilities(self, demand: Array) -> Array:
        """Porter's eq. 10, shape (1 + damage states, n); row 0 is undamaged."""
        with np.errstate(divide="ignore"):
            reached = self.exceedance(np.log(demand))
        return -np.diff(reached, axis=0, prepend=1, append=0) + 0.0


@dataclass(frozen=True)
class ComponentGroup:
    """`quantity` library units in equal `blocks` that share a demand but not their capacity."""

    component: Component
    quantity: float
    blocks: int

    @property
    def block_size(self) -> float:
        return self.quantity / self.blocks
