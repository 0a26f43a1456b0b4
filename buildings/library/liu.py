"""The damage matrix for multi-storey masonry in Liu, Hu, Lin and Wang's table 3.1."""

from analysis.engine.types import GRAVITY

from ..file.curves import DamageMatrix
from .spec import BY_VALUE, ComponentSpec, LibrarySpec

# The paper's link from Chinese seismic intensity to peak ground acceleration, in gal.
CHINESE_SCALE = {6: 50, 7: 100, 8: 200, 9: 400, 10: 700}
GRADE_EDGES = [0, 0.1, 0.3, 0.5, 0.7, 1]


def load() -> LibrarySpec:
    matrix = DamageMatrix(
        kind="damage_matrix",
        levels=[gal / 100 / GRAVITY for gal in CHINESE_SCALE.values()],
        damage_ratio_edges=GRADE_EDGES,
        probabilities=[
            [0.88, 0.12, 0, 0, 0],
            [0.28, 0.61, 0.11, 0, 0],
            [0.06, 0.27, 0.58, 0.09, 0],
            [0.01, 0.05, 0.22, 0.59, 0.13],
            [0, 0, 0.03, 0.30, 0.67],
        ],
    )
    masonry = ComponentSpec(
        name="Whole building, multi-storey masonry",
        description="Five grades from intact to collapse, at Chinese intensities 6 to 10.",
        category="structural",
        demand="shaking",
        measure="PGA",
        unit=BY_VALUE,
        curve=matrix,
    )
    credit = "Figures from Liu, Hu, Lin and Wang, Institute of Engineering Mechanics, Harbin."
    return LibrarySpec("liu", "Liu's masonry matrix", "table 3.1", credit, {"masonry": masonry})
