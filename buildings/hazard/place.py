"""The facts of a site, with their limits."""

from typing import Annotated

from ..file.fields import Latitude, Longitude, Name, Part, one_of
from .soil import SOIL_CLASSES


class Place(Part):
    name: Name
    soil_class: Annotated[str, one_of(SOIL_CLASSES)] | None = None
    latitude: Latitude | None = None
    longitude: Longitude | None = None
