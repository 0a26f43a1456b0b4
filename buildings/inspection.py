"""Says what a file is and what would be read from it, with no database."""

from typing import Any

from .file.notices import notices
from .file.read import check
from .hazard import usgs
from .hazard.importer import read_hazard
from .library import builtin
from .problems import InputError
from .tables.reading import Reading
from .tables.source import Source

Content = dict[str, Any]


def inspect(data: bytes, reading: Reading, storeys: int | None) -> tuple[str, Content, list[str]]:
    """The file's kind, its content, and the gaps that an import would keep but warn of."""
    kind = "unknown"
    try:
        source = Source(data, reading)
        kind = _kind(source)
        if kind == "building":
            return kind, _building(source, reading), []
        return kind, {"curves": [c.describe() for c in read_hazard(source, reading).curves]}, []
    except InputError as error:
        reading.problems += error.problems
        return kind, {}, []


def _kind(source: Source) -> str:
    if source.is_json:
        return "hazard" if usgs.recognises(source.json) else "building"
    return "hazard"


def _building(source: Source, reading: Reading) -> Content:
    checked = check(source.json, builtin.lookup)
    reading.notices += notices(checked)
    file = checked.file
    counts = {"subsystem_count": len(file.subsystems), "element_count": len(file.elements)}
    return {"name": file.name, **counts, "state_count": len(file.states)}
