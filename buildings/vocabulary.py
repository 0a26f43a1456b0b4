"""The classes and kinds that a building is described with, and their plain names."""

from dataclasses import dataclass

# The report, §II.6.
ILF_CLASSES = {"none": (0.0, 0.0), "low": (0.0, 1.0), "average": (1.0, 2.0), "high": (2.0, 3.0)}
ILF_DESCRIPTIONS = {
    "none": "None: nothing depends on it, like an empty roof",
    "low": "Low, 0 to 1 times: storage, parking, or offices whose work can move elsewhere",
    "average": "Average, 1 to 2 times: teaching, shops, housing, or busy offices",
    "high": "High, 2 to 3 times: a research laboratory, a data centre, or production",
}

# The report, §II.5: mean loss reaches 90% of its maximum at this share of h_max.
RESISTANCE_CLASSES = {"good": 0.9, "fair": 0.8, "poor": 0.6}
DEFAULT_RESISTANCE = "good"
RESISTANCE_DESCRIPTIONS = {
    "good": "Good: sound and well fixed",
    "fair": "Fair: worn, or only partly fixed",
    "poor": "Poor: already damaged, or loose",
}

RESPONSE_KINDS = {
    "first_mode": "Estimated from the structure's type and height (first mode)",
    "power_law": "An engineer's figures (power law)",
    "direct": "The ground's shaking itself, for whole-building curves",
    "height_rule": "The report's height rule, for its example",
}

CATEGORIES = {
    "structural": "Structure",
    "nonstructural": "Walls, ceilings and finishes",
    "installations": "Installations",
    "equipment": "Equipment",
    "contents": "Contents",
    "other": "Other",
}

DEMANDS = {
    "drift": "Storey drift (ratio)",
    "acceleration": "Floor acceleration (g)",
    "velocity": "Floor velocity (m/s)",
    "shear": "Shear force",
    "moment": "Bending moment",
    "effective_drift": "Effective wall drift (ratio)",
    "link_rotation": "Link rotation (rad)",
    "link_chord_rotation": "Link beam chord rotation (rad)",
    "damage_index": "Park-Ang damage index",
}

# These are measured at slabs, counted from the ground; all others belong to a storey.
SLAB_DEMANDS = {"acceleration", "velocity"}


@dataclass(frozen=True)
class System:
    """ASCE 7's period is ct·h^x, with h in metres.

    `yield_drift` is Hazus's drift at slight structural damage for high-code buildings. Frames
    sway most near the ground, while walls and braces share the drift out evenly.
    """

    label: str
    ct: float
    x: float
    yield_drift: float
    frame: bool


SYSTEMS = {
    "steel_moment_frame": System("Steel moment frame", 0.0724, 0.8, 0.006, True),
    "concrete_moment_frame": System("Concrete moment frame", 0.0466, 0.9, 0.005, True),
    "eccentrically_braced_steel": System("Eccentrically braced steel", 0.0731, 0.75, 0.005, False),
    "other": System("Walls, braces, wood or other", 0.0488, 0.75, 0.004, False),
}
