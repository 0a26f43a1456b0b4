"""A library component, as it is stored and as a run freezes it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from ..file.fields import DemandType, Dispersion, Money, Part, Positive
from ..units import UNIT_LABELS, UNITS
from ..vocabulary import DEMANDS


class CostSpec(Part):
    """Price per library unit at each damaged quantity; `spread` as in the engine's RepairCost."""

    prices: list[Money]
    quantities: list[Money]
    family: Literal["lognormal", "normal"]
    spread: Dispersion


class LimitStateSpec(Part):
    median: Positive
    dispersion: Dispersion
    weights: list[float] = [1.0]


class DamageStateSpec(Part):
    description: str = ""
    repair: str = ""
    cost: CostSpec | None = None


class ComponentSpec(Part):
    """Prices are for `unit_size` of `unit`; `price_factor` brings them to 2011 US dollars."""

    name: str
    description: str = ""
    group: str = ""
    category: str
    demand: DemandType
    offset: int = 0
    directional: bool
    nondirectional_factor: Positive = 1.0
    unit: str
    unit_size: Positive = 1.0
    price_factor: Positive = 1.0
    limit_states: list[LimitStateSpec]
    damage_states: list[DamageStateSpec]

    @property
    def missing(self) -> list[str]:
        """What keeps the component from being priced."""
        priced = any(state.cost for state in self.damage_states)
        return ["fragility"] * (not self.limit_states) + ["repair cost"] * (not priced)

    @property
    def units(self) -> list[str]:
        """Those in which a quantity of it may be given."""
        return [unit for unit, (kind, _) in UNITS.items() if kind == UNITS[self.unit][0]]

    @property
    def demand_label(self) -> str:
        return DEMANDS.get(self.demand, self.demand)

    @property
    def unit_label(self) -> str:
        label = UNIT_LABELS[self.unit]
        return label if self.unit_size == 1 else f"{self.unit_size:,g} {label}"


# Components by reference, `library:id`.
Catalogue = Mapping[str, ComponentSpec]


@dataclass(frozen=True)
class LibrarySpec:
    key: str
    name: str
    version: str
    credit: str
    components: dict[str, ComponentSpec]
