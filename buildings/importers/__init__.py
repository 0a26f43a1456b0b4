"""Each kind of import, from its preview to its writes."""

from .base import Importer
from .hazard import HazardImporter

IMPORTERS: dict[str, type[Importer]] = {importer.kind: importer for importer in (HazardImporter,)}
