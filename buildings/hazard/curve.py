"""A hazard curve as a site holds it."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from analysis.engine.hazard import HazardCurve

from ..units import spectral_period


@dataclass(frozen=True)
class SiteCurve:
    """A curve for `rock` is adjusted to the site's soil; any other is used as it is."""

    measure: str
    levels: tuple[float, ...]
    rates: tuple[float, ...]
    rock: bool = False
    indicative: bool = False
    source: str = ""

    @property
    def period(self) -> float | None:
        return spectral_period(self.measure)

    @property
    def hazard(self) -> HazardCurve:
        return HazardCurve(self.levels, self.rates)

    def order(self) -> tuple[bool, float, str]:
        return self.period is None, self.period or 0, self.measure

    def noting(self, remark: str) -> str:
        """The source, with a remark on what was done to the curve."""
        return f"{self.source} {remark}".strip()


def kept_rising(levels: Iterable[float], least: float = 1.001) -> list[float]:
    """Each level is raised, if need be, to `least` times the one before."""
    return list(accumulate(levels, lambda before, level: max(level, before * least)))
