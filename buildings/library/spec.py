"""A library component, as it is stored, as a run freezes it, and as a building file embeds it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from ..file import fields
from ..file.curves import BetaExponential, Curve, Levels
from ..file.fields import DemandType, Dispersion, Money, Part, Positive, Share, Text, one_of
from ..units import UNIT_LABELS, UNITS
from ..vocabulary import CATEGORIES, DEMANDS

BY_VALUE = "value"
MOST_STATES = 30


class CostSpec(Part):
    """Price per library unit at each damaged quantity; `spread` as in the engine's Scatter."""

    prices: Annotated[list[Money], Field(min_length=1, max_length=10)]
    quantities: Annotated[list[Money], AfterValidator(fields.never_falling)] = [1.0]
    family: Literal["lognormal", "normal"] = "lognormal"
    spread: Dispersion = 0

    @model_validator(mode="after")
    def _paired(self) -> Self:
        if len(self.prices) != len(self.quantities):
            raise ValueError("Give one quantity for each price.")
        return self


class LimitStateSpec(Part):
    """Lognormal, or tabulated as the `chances` of being reached at the component's `levels`."""

    median: Positive | None = None
    dispersion: Dispersion | None = None
    chances: list[Share] | None = None
    weights: Annotated[list[Share], Field(min_length=1)] = [1.0]

    @field_validator("weights")
    @classmethod
    def _whole(cls, weights: list[float]) -> list[float]:
        if abs(sum(weights) - 1) > 1e-3:
            raise ValueError(f"A limit state's shares add up to {sum(weights):.4g}, not 1.")
        return weights

    @property
    def is_given(self) -> bool:
        return bool(self.chances) or None not in (self.median, self.dispersion)


class DamageStateSpec(Part):
    """`time` is in worker-days and `carbon` in kg of CO₂ equivalent."""

    description: Text = ""
    repair: Text = ""
    cost: CostSpec | None = None
    time: CostSpec | None = None
    carbon: CostSpec | None = None


class ComponentSpec(Part):
    """Damage states, or one loss `curve`.

    Prices are for `unit_size` of `unit`, and `price_factor` brings them to 2011 US dollars. With
    the unit "value" they are shares of the element's own value, perhaps `ratios_by_use`. A
    `measure` makes it a curve for a whole building, on that intensity measure.
    """

    name: Annotated[Text, Field(min_length=1, max_length=500)]
    description: Text = ""
    source: Text = ""
    group: Text = ""
    category: Annotated[str, one_of(CATEGORIES)]
    demand: DemandType
    measure: fields.ShortName | None = None
    offset: Annotated[int, Field(ge=0, le=1)] = 0
    directional: bool = False
    nondirectional_factor: Annotated[float, Field(gt=0, le=10)] = 1.0
    resistance_factors: dict[str, Annotated[float, Field(gt=0, le=100)]] = {}
    unit: Annotated[str, one_of([*UNITS, BY_VALUE])]
    unit_size: Positive = 1.0
    price_factor: Positive = 1.0
    curve: Curve | None = None
    levels: Levels | None = None
    limit_states: Annotated[list[LimitStateSpec], Field(max_length=MOST_STATES)] = []
    damage_states: Annotated[list[DamageStateSpec], Field(max_length=MOST_STATES)] = []
    ratios_by_use: dict[str, list[Money]] = {}

    @field_validator("curve")
    @classmethod
    def _has_a_scale(cls, curve: Curve, info: ValidationInfo) -> Curve:
        if isinstance(curve, BetaExponential) and curve.h_max is None:
            raise ValueError("A library's Beta curve needs its largest demand, h_max.")
        return curve

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        count = len(self.damage_states)
        if bool(self.curve) == bool(self.limit_states):
            raise ValueError("Give either damage states or a curve, and only one.")
        if self.curve and not self.by_value:
            raise ValueError("A curve gives shares of the element's value, so its unit is “value”.")
        if sum(len(state.weights) for state in self.limit_states) != count:
            raise ValueError("The limit states' shares do not match the number of damage states.")
        if any(len(ratios) != count for ratios in self.ratios_by_use.values()):
            raise ValueError("Each use needs one ratio for each damage state.")
        if any(s.chances and len(s.chances) != len(self.levels or []) for s in self.limit_states):
            raise ValueError("Each limit state needs one chance for each level.")
        if (self.demand == "shaking") != bool(self.measure):
            raise ValueError(
                "An intensity measure goes with the ground's shaking, and only with it."
            )
        costs = [state.cost for state in self.damage_states if state.cost]
        if self.by_value and any(max(cost.prices) > 1 for cost in costs):
            raise ValueError("A repair cost by value is a share of it, so it cannot be above 1.")
        return self

    @property
    def by_value(self) -> bool:
        return self.unit == BY_VALUE

    @property
    def missing(self) -> list[str]:
        """What keeps the component from being priced."""
        fragile = all(state.is_given for state in self.limit_states)
        priced = bool(self.curve) or any(state.cost for state in self.damage_states)
        return [
            part for part, given in (("fragility", fragile), ("repair cost", priced)) if not given
        ]

    @property
    def units(self) -> list[str]:
        """Those in which a quantity of it may be given."""
        own = UNITS.get(self.unit, ("",))[0]
        return [unit for unit, (kind, _) in UNITS.items() if kind == own]

    @property
    def demand_label(self) -> str:
        return self.measure or DEMANDS.get(self.demand, self.demand)

    @property
    def unit_label(self) -> str:
        if self.by_value:
            return "by value"
        label = "piece" if self.unit == "ea" else UNIT_LABELS[self.unit]
        plural = "s" if self.unit == "ea" else ""
        return f"per {label}" if self.unit_size == 1 else f"per {self.unit_size:,g} {label}{plural}"

    def data(self) -> dict[str, object]:
        """What is stored, which leaves out defaults so that new fields change no old data."""
        return self.model_dump(exclude_defaults=True)


# Components by reference: `library:id`, and for an organisation's own, `library:id@version`.
Catalogue = Mapping[str, ComponentSpec]


@dataclass(frozen=True)
class LibrarySpec:
    key: str
    name: str
    version: str
    credit: str
    components: dict[str, ComponentSpec]
