"""Baker and Cornell's closed forms, for a hazard curve k0·x⁻ᵏ."""

from dataclasses import dataclass
from math import exp, hypot, log

import numpy as np
from scipy.special import ndtr

from .hazard import HazardCurve
from .types import Array


@dataclass(frozen=True)
class PowerHazard:
    """`doubt` is the log deviation of its mean-one epistemic factor."""

    k0: float
    k: float
    doubt: float = 0.0

    @classmethod
    def near(cls, hazard: HazardCurve, level: float, doubt: float) -> "PowerHazard":
        """The chord over a factor of two on either side of the level."""
        level = min(max(level, hazard.levels[0]), hazard.levels[-1])
        low, high = max(level / 2, hazard.levels[0]), min(level * 2, hazard.levels[-1])
        k = log(float(hazard.rate(low) / hazard.rate(high))) / log(high / low)
        return cls(float(hazard.rate(low)) * low**k, k, doubt)

    def collapse_rate(
        self, median: float, aleatory: float, epistemic: float
    ) -> tuple[float, float]:
        """The mean rate and its log deviation: eqs. 38-39."""
        return self.exceedance(median, 1, 1, aleatory, epistemic)

    def exceedance(
        self, loss: float, a: float, b: float, aleatory: float, epistemic: float
    ) -> tuple[float, float]:
        """The same for a loss whose median is a·xᵇ: eqs. 44-45."""
        slope = self.k / b
        growth = slope**2 * (aleatory**2 + epistemic**2) / 2
        return self.k0 * exp(growth - slope * log(loss / a)), hypot(self.doubt, slope * epistemic)


def exceedance_rate(loss: float, medians: Array, dispersions: Array | float, rates: Array) -> float:
    """Eqs. 40-41 by summation, for a lognormal loss at each level."""
    return float(rates @ ndtr(np.log(medians / loss) / dispersions))


def variance_of_products(x: Array, x_covariance: Array, y: Array, y_covariance: Array) -> float:
    """Of the sum of XᵢYᵢ for independent random arrays with these means: eq. 36."""
    return float((x_covariance * y_covariance).sum() + x @ y_covariance @ x + y @ x_covariance @ y)
