"""The loss in one earthquake."""

from dataclasses import dataclass

import numpy as np

from .convolution import NotFactorisableError, collapsed, convolve, obstacle
from .first_mode import FirstMode
from .fitted import Fitted
from .model import Building
from .outcome import Losses, Outcome
from .range_checks import beyond_tables, some
from .sampling import sample
from .settings import DEFAULTS, Settings, Solver
from .types import Progress, no_progress

TOLERATED_ERROR = 0.02


@dataclass(frozen=True)
class Scenario:
    """`elements` are mean repair costs; with `collapse_loss` they add up to the direct mean.

    `error` is the solver's own, as `Outcome` defines it.
    """

    shaking: float
    building: Losses
    subsystems: dict[str, Losses]
    elements: dict[str, float]
    collapse_probability: float
    collapse_loss: float
    mean_damage_ratio: float
    solver: Solver
    error: float
    warnings: tuple[str, ...]


def assess(
    building: Building,
    shaking: float,
    settings: Settings = DEFAULTS,
    progress: Progress = no_progress,
) -> Scenario:
    """Collapse is rare and large, so it is mixed in by its probability instead of being drawn."""
    standing = _solve(building, shaking, settings, progress)
    whole, parts = standing.building, standing.subsystems
    chance = float(building.collapse_probability(np.array([shaking]))[0])
    if chance > 0:
        fallen = collapsed(building)
        whole = whole.or_else(fallen.building, chance)
        parts = tuple(a.or_else(b, chance) for a, b in zip(parts, fallen.subsystems, strict=True))
    repairs = ((1 - chance) * standing.element_means).tolist()
    return Scenario(
        shaking=shaking,
        building=whole,
        subsystems={s.name: part for s, part in zip(building.subsystems, parts, strict=True)},
        elements={e.name: mean for e, mean in zip(building.elements, repairs, strict=True)},
        collapse_probability=chance,
        collapse_loss=chance * building.replacement_cost,
        mean_damage_ratio=whole.total.mean / building.replacement_cost,
        solver=standing.solver,
        error=standing.error,
        warnings=(*_range_warnings(building, shaking), *error_warnings(standing.error)),
    )


def _solve(building: Building, shaking: float, settings: Settings, progress: Progress) -> Outcome:
    if settings.solver != "sampling":
        try:
            if reason := obstacle(building):
                raise NotFactorisableError(reason)
            return convolve(building, shaking, progress)
        except NotFactorisableError:
            if settings.solver:
                raise
    return sample(building, shaking, settings.samples, settings.seed, progress)


def error_warnings(error: float) -> list[str]:
    if error <= TOLERATED_ERROR:
        return []
    return [f"The calculation's own error is {error:.1%}, so read these figures as approximate."]


def _range_warnings(building: Building, shaking: float) -> list[str]:
    warnings = []
    if names := beyond_tables(building, shaking):
        warnings.append(
            f"The shaking is above the last level of the damage table of {some(names)}. "
            "The last level's damage is used, so the loss may be understated."
        )
    response = building.response
    if isinstance(response, FirstMode) and (chance := response.yield_chance(shaking)) >= 0.05:
        share = "Nearly all" if chance > 0.99 else f"{chance:.0%} of"
        warnings.append(
            f"{share} earthquakes of this strength bend the structure for good (it yields "
            f"at about {response.yield_shaking:.2g} g). The estimate of its sway is rough there; "
            "an engineer's analysis would be firmer."
        )
    if isinstance(response, Fitted) and shaking and not response.is_near(np.array([shaking]))[0]:
        warnings.append(
            "This shaking is far from the levels that were analysed. Demands are taken to grow in "
            "proportion to it, which an analysis at this level would check."
        )
    return warnings
