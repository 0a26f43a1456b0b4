"""The example campus's figures, in the terms by which an earthquake engineer would judge them."""

from collections.abc import Iterator

from buildings.examples import campus
from buildings.vocabulary import STRUCTURES

from .hazus import in_los_angeles


def measure() -> Iterator[tuple[str, str]]:
    for building in sorted(campus.buildings(), key=lambda own: own["year_built"]):
        found, structure = in_los_angeles(building), STRUCTURES[building["structure"]].label
        yield (
            f"{structure}, {building['storeys']}, {building['year_built']}",
            f"{found['annual']['direct'] / building['replacement_cost']:.2%} | "
            f"{found['lenders']['sel']:.0%} | {found['collapse_probability']:.1%}",
        )
