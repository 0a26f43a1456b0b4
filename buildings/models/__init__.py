from .building import Building, Element, Measure, Response, RetrofitState, Subsystem
from .library import Component, Library
from .site import HazardCurve, Site
from .upload import Upload

__all__ = [
    "Building",
    "Component",
    "Element",
    "HazardCurve",
    "Library",
    "Measure",
    "Response",
    "RetrofitState",
    "Site",
    "Subsystem",
    "Upload",
]
