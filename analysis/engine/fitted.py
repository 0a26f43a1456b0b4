"""Lognormal demands fitted to an engineer's analyses, at one or more levels of shaking."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .response import DemandKey
from .types import Array

NEAR = 1.5  # Shaking within this factor of the levels analysed counts as covered by them.
NO_DEMAND = 1e-12
RESAMPLES = 200


@dataclass(frozen=True, eq=False)
class Fitted:
    """`log_medians` and `deviations` have shape (demands, levels); `loadings` (demands, factors).

    Between levels both are linear in ln(shaking). Beyond them medians are in proportion to the
    shaking, and dispersions are held.
    """

    keys: tuple[DemandKey, ...]
    levels: Array
    log_medians: Array
    deviations: Array
    loadings: Array
    residuals: tuple[Array, ...] = ()

    @cached_property
    def columns(self) -> dict[DemandKey, int]:
        return {key: column for column, key in enumerate(self.keys)}

    @property
    def reach(self) -> tuple[float, float]:
        return float(self.levels[0]) / NEAR, float(self.levels[-1]) * NEAR

    def is_near(self, shaking: Array) -> np.ndarray:
        return (shaking >= self.reach[0]) & (shaking <= self.reach[1])

    def _between(self, table: Array, shaking: Array) -> Array:
        position = np.log(shaking.clip(self.levels[0], self.levels[-1]))
        weights = [
            np.interp(position, np.log(self.levels), one) for one in np.eye(len(self.levels))
        ]
        return table @ np.array(weights)

    def medians(self, shaking: Array) -> Array:
        beyond = shaking / shaking.clip(self.levels[0], self.levels[-1])
        return np.exp(self._between(self.log_medians, shaking)) * beyond

    def dispersions(self, shaking: Array) -> Array:
        return self._between(self.deviations, shaking)

    def resampled(self, shaking: Array, rng: np.random.Generator) -> Iterator[Array]:
        """The bootstrap's shifts of the log medians, each of shape (demands, n).

        Stripes with equally many records are taken to be the same motions, scaled.
        """
        for _ in range(RESAMPLES if self.residuals else 0):
            picks = {n: rng.integers(n, size=n) for n in sorted({len(r) for r in self.residuals})}
            means = np.array([own[picks[len(own)]].mean(axis=0) for own in self.residuals])
            yield self._between(means.T * self.deviations, shaking)


def fit(keys: Sequence[DemandKey], stripes: Mapping[float, Array]) -> Fitted:
    """Each stripe has shape (records, demands). Zeros have no logarithm and are passed over.

    The correlation matrix is that of all levels' standardised residuals together. Its loadings
    come from their singular vectors, so it is valid even with fewer records than demands.
    """
    order = sorted(range(len(keys)), key=keys.__getitem__)
    centres, deviations, residuals = [], [], []
    for level in sorted(stripes):
        records = stripes[level][:, order]
        counts = (given := records > 0).sum(axis=0)
        logs = np.log(np.where(given, records, 1))
        centre = np.where(counts, logs.sum(axis=0) / np.maximum(counts, 1), np.log(NO_DEMAND))
        errors = np.where(given, logs - centre, 0)
        deviation = np.sqrt((errors**2).sum(axis=0) / np.maximum(counts - 1, 1))
        deviation[deviation < 1e-9] = 0
        centres.append(centre)
        deviations.append(deviation)
        residuals.append(
            np.divide(errors, deviation, out=np.zeros_like(errors), where=deviation > 0)
        )
    pooled = np.vstack(residuals)
    lengths = np.linalg.norm(pooled, axis=0)
    _, sizes, vectors = np.linalg.svd(pooled / np.where(lengths, lengths, 1), full_matrices=False)
    loadings = vectors.T * sizes
    loadings *= np.where(loadings.sum(axis=0) < 0, -1, 1)
    levels = np.array(sorted(stripes), dtype=float)
    return Fitted(
        tuple(keys[n] for n in order),
        levels,
        np.array(centres).T,
        np.array(deviations).T,
        loadings,
        tuple(residuals),
    )
