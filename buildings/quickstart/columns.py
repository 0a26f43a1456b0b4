"""The columns of a list of buildings, and how a file's headings are matched to them."""

import re
from hashlib import sha256

from ..tables.cells import is_blank, key_of
from ..tables.columns import Column
from ..tables.reading import Question
from ..tables.table import Table

COLUMNS = (
    Column("name", "Name", "", "buildingname building locname title"),
    Column(
        "code",
        "ID",
        "Optional. Importing again updates by this, or else by name.",
        "code buildingid bldgid locnumber number assetid",
    ),
    Column("site", "Site", "Optional. The name of one of your sites.", "campus"),
    Column(
        "occupancy",
        "Use",
        "Such as Offices, School or Hospital.",
        "occupancy occupancycode occupancyclass bldguse buildinguse usage",
    ),
    Column(
        "structure",
        "Structure",
        "Such as Concrete walls or Steel frame.",
        "structuraltypes structuraltype structuralsystem structuretype constructioncode "
        "construction",
    ),
    Column("code_level", "Code level", "Optional: High, Moderate, Low or Pre-code.", "designlevel"),
    Column("year_built", "Year built", "", "year built date constructionyear"),
    Column(
        "storeys",
        "Storeys",
        "Above ground.",
        "stories floors numberofstoreys numberofstories numberoffloors storiesabovegrade levels",
    ),
    Column(
        "floor_area",
        "Floor area",
        "Of all storeys together.",
        "area grossarea grossfloorarea gba gfa squarefootage sqft sqm",
    ),
    Column("area_unit", "Area unit", "m2 or ft2.", "floorareaunit"),
    Column(
        "replacement_cost",
        "Replacement cost",
        "Of the building, without its contents.",
        "buildingtiv replacementvalue buildingvalue value",
    ),
    Column("contents_value", "Contents value", "", "contentstiv contents valueofcontents"),
    Column("currency", "Currency", "", "loccurrency"),
    Column(
        "occupants",
        "Occupants",
        "Optional. People inside on a working day.",
        "people numberofoccupants locpopnumber",
    ),
    Column("latitude", "Latitude", "Optional.", "lat"),
    Column("longitude", "Longitude", "Optional.", "lon long lng"),
    Column("count", "Number of buildings", "Optional, where a row stands for several.", ""),
)
EXAMPLE = [
    {
        "name": "Library",
        "occupancy": "College, university or research",
        "structure": "Concrete walls",
        "year_built": 1968,
        "storeys": 5,
        "floor_area": 9000,
        "area_unit": "m2",
        "replacement_cost": 45e6,
        "contents_value": 20e6,
        "currency": "USD",
    },
]
NONE = "(none)"


def recognise(cells: list[str]) -> int:
    return sum(any(column.matches(cell) for column in COLUMNS) for cell in cells)


def match(table: Table) -> dict[str, int | None]:
    """Each column's place. Unless all headings are known, the user may change the match."""
    found = {column.key: column.find(table) for column in COLUMNS}
    named = [n for n, heading in enumerate(table.header) if heading]
    if set(named) <= set(found.values()):
        return found
    if found["code"] is None or not _is_unique(table, found["code"]):
        ids = (n for n in named if re.search(r"(id|number|code)$", key_of(table.header[n])))
        found["code"] = next(
            (n for n in ids if n not in found.values() and _is_unique(table, n)), None
        )
    choices = {NONE: "No column"} | {table.header[n][:200]: table.header[n][:60] for n in named}
    layout = sha256(str(sorted(map(key_of, table.header))).encode()).hexdigest()[:10]
    places = {table.header[n][:200]: n for n in reversed(named)}
    for column in COLUMNS:
        at = found[column.key]
        default = NONE if at is None else table.header[at][:200]
        key, group = f"column-{layout}-{column.key}", "Which column holds what?"
        answer = table.reading.ask(
            Question(key, column.heading, choices, default=default, group=group, remember=True)
        )
        found[column.key] = places.get(answer or NONE)
    return found


def _is_unique(table: Table, column: int) -> bool:
    cells = [row[column] for row in table.rows]
    return len(set(cells)) == len(cells) and not any(map(is_blank, cells))
