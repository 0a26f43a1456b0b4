"""The schema of the inputs for uncertainty, accumulated damage and aftershocks."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, field_validator, model_validator

from .fields import Dispersion, Money, Part, Share, rising

DAMAGE_STATES = ("Intact", "Light damage", "Moderate damage", "Severe damage", "Collapsed")
GAP_LAWS = {"bpt": "Brownian passage time", "lognormal": "Lognormal", "exponential": "Exponential"}

Rate = Annotated[float, Field(gt=0, le=1_000)]
Fraction = Annotated[float, Field(gt=0, le=1)]
Magnitude = Annotated[float, Field(ge=4, le=10)]
Distance = Annotated[float, Field(ge=0, le=1_000)]
Three, Four, Five = (Field(min_length=n, max_length=n) for n in (3, 4, 5))


class Epistemic(Part):
    """Log deviations of what is not known: mean-one factors on all rates and on all losses, and
    errors in the demands, the fragilities and the median collapse capacity.

    `correlation` is that of the demands' error at two levels of shaking a factor of two apart.
    `hazard_profile` pairs annual rates with deviations, and then stands in for `hazard`.
    """

    hazard: Dispersion = 0
    cost: Dispersion = 0
    response: Dispersion = 0
    fragility: Dispersion = 0
    collapse: Dispersion = 0
    correlation: Share = 1
    hazard_profile: Annotated[
        list[
            Annotated[
                list[Annotated[float, Field(ge=0, le=1_000)]], Field(min_length=2, max_length=2)
            ]
        ],
        Field(max_length=1_000),
    ] = []

    @field_validator("hazard_profile")
    @classmethod
    def _pairs(cls, pairs: list[list[float]]) -> list[list[float]]:
        if any(rate == 0 or deviation > 3 for rate, deviation in pairs):
            raise ValueError("Each row needs an annual rate above 0, and a deviation up to 3.")
        return pairs


USUAL_DOUBTS = Epistemic(hazard=0.5, cost=0.3, response=0.25, fragility=0.2, collapse=0.3)


class CostScatter(Part):
    """Log deviations of mean-one factors on repair costs, drawn anew in each earthquake: one for
    the building, one for each class of element, and one for each element (Baker and Cornell,
    eqs. 7-8). They come on top of a library's own scatter.
    """

    building: Dispersion = 0
    kind: Dispersion = 0
    element: Dispersion = 0


class Aftershocks(Part):
    """The mainshock whose sequence is counted. `a`, `b`, `p` and `c` (days) are Reasenberg and
    Jones's; `vs30` is the ground's shear-wave speed in m/s.
    """

    magnitude: Magnitude
    distance_km: Distance
    smallest: Annotated[float, Field(ge=3, le=8)] = 5
    days: Annotated[float, Field(ge=1, le=3_650)] = 365
    vs30: Annotated[float, Field(ge=150, le=1_500)] = 360
    a: Annotated[float, Field(ge=-5, le=0)] = -1.67
    b: Annotated[float, Field(ge=0.3, le=2)] = 0.91
    p: Annotated[float, Field(ge=0.3, le=2.5)] = 1.08
    c: Annotated[float, Field(ge=1e-3, le=10)] = 0.05


USUAL_AFTERSHOCKS = Aftershocks(magnitude=7, distance_km=15)


class LifeCycle(Part):
    """Five damage states: intact, light, moderate, severe, collapsed.

    `thresholds` (shares of the replacement cost) and `capacities` are of the middle three;
    `repair_days` and `daily_costs` of all but the first. Daily costs take the place of the ILFs.
    `transitions`, with their `event_rate`, and `costs` replace those derived from the fragilities.
    The strongest earthquakes, one in `mean_gap` years, recur by the `gap_law`.
    """

    thresholds: Annotated[list[Fraction], Three, AfterValidator(rising)] = [0.02, 0.1, 0.3]
    capacities: Annotated[list[Annotated[float, Field(ge=0.05, le=1)]], Three] = [0.95, 0.85, 0.7]
    repair_days: Annotated[list[Annotated[float, Field(ge=0.01, le=1e9)]], Four] = [
        30,
        180,
        450,
        730,
    ]
    daily_costs: Annotated[list[Money], Four] = [0, 0, 0, 0]
    event_rate: Rate | None = None
    transitions: Annotated[list[Annotated[list[Share], Five]], Five] | None = None
    costs: Annotated[list[Annotated[list[Money], Five]], Five] | None = None
    gap_law: Literal["bpt", "lognormal", "exponential"] = "bpt"
    mean_gap: Annotated[float, Field(ge=1, le=100_000)] = 200
    gap_variation: Annotated[float, Field(ge=0.1, le=3)] = 0.5
    years_since: Annotated[float, Field(ge=0, le=100_000)] = 100

    @field_validator("transitions")
    @classmethod
    def _stochastic(cls, rows: list[list[float]] | None) -> list[list[float]] | None:
        for n, row in enumerate(rows or []):
            if abs(sum(row) - 1) > 1e-6:
                raise ValueError(f"Row {n + 1} adds up to {sum(row):g}, not 1.")
            if any(row[:n]):
                raise ValueError(
                    f"Row {n + 1} has an earthquake leave the building in a better state."
                )
        return rows

    @model_validator(mode="after")
    def _whole(self) -> "LifeCycle":
        if (self.transitions is None) != (self.event_rate is None):
            raise ValueError("Typed transitions and the rate of their earthquakes go together.")
        gap = 1 / self.event_rate if self.event_rate else self.mean_gap
        if self.years_since > 20 * gap and self.gap_law != "exponential":
            raise ValueError(
                f"The years since the last are over 20 times the mean gap of {gap:g} years."
            )
        return self
