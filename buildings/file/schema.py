"""The building file's shape, and the limits of each value taken by itself."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Discriminator, Field, Tag, ValidationInfo, field_validator

from ..vocabulary import CATEGORIES, ILF_CLASSES, RESISTANCE_CLASSES
from . import fields
from .curves import Curve
from .fields import Dispersion, Level, Money, Name, Part, Positive, Text, listed, one_of, rising
from .responses import Response

FORMAT = "eqloss/1"

Factor = Annotated[float, Field(ge=0, le=1_000)]
Resistance = Annotated[str, one_of(RESISTANCE_CLASSES), listed(RESISTANCE_CLASSES)]


class Range(Part):
    """A factor that is uniform between two limits."""

    min: Factor
    max: Factor

    @field_validator("max")
    @classmethod
    def _ordered(cls, value: float, info: ValidationInfo) -> float:
        if value < info.data.get("min", 0):
            raise ValueError(f"Must be at least the minimum, {info.data['min']:g}.")
        return value


def _form_of(value: Any) -> str:
    if isinstance(value, str):
        return "<class>"
    return "<range>" if isinstance(value, dict | Range) else "<number>"


Ilf = Annotated[
    Annotated[str, one_of(ILF_CLASSES), listed(ILF_CLASSES), Tag("<class>")]
    | Annotated[Factor, Tag("<number>")]
    | Annotated[Range, Tag("<range>")],
    Discriminator(_form_of),
]


class Element(Part):
    """Either a `curve` with `max_loss`, or a `component` with `quantity` and `unit`."""

    name: Name
    category: Annotated[str, one_of(CATEGORIES), listed(CATEGORIES)] | None = None
    level: Level | None = None
    demand: fields.DemandType | None = None
    direction: fields.Direction | None = None
    resistance: Resistance | None = None
    curve: Curve | None = None
    min_loss: Money | None = None
    max_loss: Money | None = None
    component: Name | None = None
    quantity: Annotated[float, Field(ge=0, le=1e12)] | None = None
    unit: fields.ShortName | None = None
    blocks: fields.Blocks | None = None
    note: Text | None = None

    @field_validator("max_loss")
    @classmethod
    def _ordered(cls, value: float, info: ValidationInfo) -> float:
        if value < (info.data.get("min_loss") or 0):
            raise ValueError(f"Must be at least the minimum loss, {info.data['min_loss']:g}.")
        return value


class Subsystem(Part):
    """A floor or a functional unit. Level 0 is the basement and storeys + 1 the roof."""

    name: Name
    level: Level
    ilf: Ilf | None = None
    value: Money | None = None
    elements: list[Element] = []


class Collapse(Part):
    """Lognormal in the shaking."""

    median: fields.Shaking
    dispersion: Dispersion


class Hazard(Part):
    """Annual rates of exceedance in the building's intensity measure.

    `pga` is the peak ground acceleration at each of the same rates, for the first-mode response.
    """

    levels: Annotated[
        list[fields.Shaking],
        Field(min_length=2, max_length=fields.MOST_HAZARD_POINTS),
        AfterValidator(rising),
    ]
    annual_rates: list[Annotated[float, Field(gt=0, le=1_000)]]
    pga: Annotated[list[fields.Shaking], AfterValidator(rising)] | None = None
    source: Text | None = None
    indicative: bool | None = None

    @field_validator("annual_rates", "pga")
    @classmethod
    def _one_for_each_level(cls, values: list[float], info: ValidationInfo) -> list[float]:
        levels = info.data.get("levels", values)
        if len(values) != len(levels):
            raise ValueError(f"There are {len(values)} values for {len(levels)} levels.")
        return values

    @field_validator("annual_rates")
    @classmethod
    def _falling(cls, rates: list[float]) -> list[float]:
        for before, rate in zip(rates, rates[1:], strict=False):
            if rate > before:
                raise ValueError(
                    f"The curve rises from {before:g} to {rate:g} a year, but stronger shaking "
                    "cannot be more frequent than weaker shaking."
                )
        if rates and rates[0] == rates[-1]:
            raise ValueError("Every level has the same rate, so this is not a hazard curve.")
        return rates


class Investment(Part):
    """Itemised as in the report's table III.4.2."""

    initial: Money = 0
    building: Money = 0
    equipment: Money = 0

    @property
    def total(self) -> float:
        return self.initial + self.building + self.equipment


class Variant(Part):
    """Changes to the building, by the names of subsystems (`ilf`) and elements (`resistance`)."""

    name: Name
    ilf: dict[str, Ilf] = {}
    resistance: dict[str, Resistance] = {}


class State(Variant):
    """A retrofit scenario: a named variant of the building, with its investment."""

    investment: Investment = Investment()


class Measure(Variant):
    """One purchasable change. Measures in one `group` exclude each other."""

    group: Name | None = None
    cost: Money


class Epistemic(Part):
    """Log deviations of mean-one factors on all rates and on all losses."""

    hazard: Dispersion = 0
    cost: Dispersion = 0


class Aftershocks(Part):
    magnitude: Annotated[float, Field(ge=4, le=10)]
    distance_km: Annotated[float, Field(ge=0, le=1_000)]


class BuildingFile(Part):
    """A building: its inventory, response, hazard and retrofit scenarios."""

    format: Literal["eqloss/1"]
    name: Name
    description: Text | None = None
    currency: fields.ShortName
    storeys: fields.Storeys
    replacement_cost: Positive
    cost_factor: Positive | None = None
    overhead: Range | None = None
    intensity_measure: fields.ShortName
    response: Response
    collapse: Collapse | None = None
    hazard: Hazard | None = None
    subsystems: Annotated[list[Subsystem], Field(max_length=fields.MOST_SUBSYSTEMS)]
    states: Annotated[list[State], Field(max_length=fields.MOST_STATES)] = []
    setup_cost: Money | None = None
    measures: Annotated[list[Measure], Field(max_length=fields.MOST_MEASURES)] = []
    epistemic: Epistemic | None = None
    aftershocks: Aftershocks | None = None

    @property
    def elements(self) -> list[Element]:
        return [element for subsystem in self.subsystems for element in subsystem.elements]

    @property
    def references(self) -> set[str]:
        """The library components that the building uses."""
        return {element.component for element in self.elements if element.component}
