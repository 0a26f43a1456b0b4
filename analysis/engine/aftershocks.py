"""How many aftershocks follow a mainshock, and of what magnitude (Reasenberg and Jones 1989)."""

from dataclasses import dataclass
from math import log

import numpy as np

from .markov import Course, Shocks, Upkeep, markov
from .types import Array

DAYS_PER_YEAR = 365.25
STEPS = 80


@dataclass(frozen=True)
class Sequence:
    """The defaults are the generic values for California. Time is in days."""

    magnitude: float
    smallest: float = 5.0
    a: float = -1.67
    b: float = 0.91
    p: float = 1.08
    c: float = 0.05

    def count(self, start: Array | float, end: Array | float) -> Array:
        """Expected between two times, from the smallest magnitude up to the mainshock's."""
        daily = 10**self.a * (10 ** (self.b * max(self.magnitude - self.smallest, 0)) - 1)
        early, late, power = np.add(start, self.c), np.add(end, self.c), 1 - self.p
        if abs(power) < 1e-9:
            return daily * np.log(late / early)
        return daily * (late**power - early**power) / power

    def magnitudes(self, bins: int = 24) -> tuple[Array, Array]:
        """Middles of bins, and their chances."""
        edges = np.linspace(min(self.smallest, self.magnitude - 1e-3), self.magnitude, bins + 1)
        chances = -np.diff(np.exp(-self.b * log(10) * (edges - edges[0])))
        return (edges[1:] + edges[:-1]) / 2, chances / chances.sum()

    def course(
        self, shocks: Shocks, upkeep: Upkeep, start: float, end: float, discount: float
    ) -> Course:
        """Its steps lengthen as the rate decays. The course's times are in years."""
        days = np.geomspace(start + self.c, end + self.c, STEPS + 1) - self.c
        return markov(
            shocks, upkeep, days / DAYS_PER_YEAR, discount, self.count(days[:-1], days[1:])
        )
