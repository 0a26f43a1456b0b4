"""Where a model is used beyond the range that its data covers."""

import numpy as np

from .curves import DamageMatrix
from .model import Building, Element
from .response import Direct, HeightRule
from .types import Array


def _typical_demand(building: Building, element: Element, shaking: Array) -> Array:
    response, reading = building.response, element.reading
    if isinstance(response, Direct):
        return reading.factor * shaking
    if isinstance(response, HeightRule):
        mean, _ = response.moments(shaking, reading.storey)
        return reading.factor * np.minimum(mean, response.h_max)
    columns = [response.columns[key] for key in reading.among(response.columns)]
    return reading.factor * response.medians(shaking)[columns].max(axis=0)


def beyond_matrices(building: Building, shaking: float) -> list[str]:
    """Names of the elements whose median demand lies above their damage matrix's last level."""
    return [
        element.name
        for element in building.elements
        if isinstance(element.vulnerability, DamageMatrix)
        and _typical_demand(building, element, np.array([shaking]))[0]
        > element.vulnerability.levels[-1]
    ]


def some(names: list[str], most: int = 5) -> str:
    """The names in a phrase that stays short however many there are."""
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
