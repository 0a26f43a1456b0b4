"""The columns of a list of buildings, and how a file's headings are matched to them."""

import re
from hashlib import sha256

from ..problems import shortened
from ..tables.cells import is_blank, key_of
from ..tables.columns import Column, recogniser
from ..tables.reading import Question
from ..tables.table import Table

COLUMNS = (
    Column("name", "Name", "What you call it.", "buildingname building locname title"),
    Column(
        "code",
        "ID",
        "Optional. Importing again updates by this, or else by name.",
        "code buildingid bldgid locnumber number assetid",
    ),
    Column(
        "site", "Site", "Optional. A campus or address: one of your sites, or a new one.", "campus"
    ),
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
    Column("year_built", "Year built", "Such as 1968.", "year built date constructionyear"),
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
    Column(
        "contents_value",
        "Contents value",
        "Furniture, equipment and stock.",
        "contentstiv contents valueofcontents",
    ),
    Column("currency", "Currency", "Such as USD.", "loccurrency"),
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

# For the columns that matter most: words that suggest a heading, and words that rule it out.
_HINTS = {
    "name": (r"\b(name|facility|property)\b", r"site|campus|owner|architect"),
    "code": (r"(id|number|code|\bno|\bref)$", r"post|zip|phone"),
    "site": (r"\b(site|campus)\b", r"area|class|soil"),
    "occupancy": (r"\b(use|usage|purpose|function|occupancy)\b", r"max|load|land"),
    "structure": (r"structur|construction (type|class)|\bframe\b", r"year|date|value|cost"),
    "year_built": (r"\b(yr|year|built|constructed|completed)\b", r"renov|retrofit|refurb|valu"),
    "storeys": (r"\b(stor(eys?|ies)|floors)\b", r"below|basement|height"),
    "floor_area": (r"\b(area|gia|gfa|gsf|sq ?(ft|m)|m2|ft2)\b", r"site|land|lot|footprint|per\b"),
    "contents_value": (r"content", r"type"),
    "replacement_cost": (
        r"\b(value|cost|insured|crv|rebuild|reinstatement)\b",
        r"land|market|book|content|per\b|annual|retrofit",
    ),
}


recognise = recogniser(COLUMNS)


def match(table: Table) -> dict[str, int | None]:
    """Each column's place. Unless all headings are known, the user checks the match."""
    found = {column.key: column.find(table) for column in COLUMNS}
    named = [n for n, heading in enumerate(table.header) if heading]
    if set(named) <= set(found.values()):
        return found
    if found["code"] is not None and not _is_unique(table, found["code"]):
        found["code"] = None
    for key in _HINTS:
        if found[key] is None:
            found[key] = _likely(table, key, [n for n in named if n not in found.values()])

    places = {table.header[n][:200]: n for n in reversed(named)}
    choices = {NONE: "No column"} | {table.header[n][:200]: _label(table, n) for n in named}
    layout = sha256(str(sorted(map(key_of, table.header))).encode()).hexdigest()[:10]
    for column in COLUMNS:
        at, minor = found[column.key], column.key not in _HINTS
        question = Question(
            f"column-{layout}-{column.key}",
            column.heading,
            choices,
            default=NONE if at is None else table.header[at][:200],
            group="Further columns" if minor else "Check which column holds what",
            remember=True,
            minor=minor,
        )
        found[column.key] = places.get(table.reading.ask(question) or NONE)
    return found


def _likely(table: Table, key: str, free: list[int]) -> int | None:
    wanted, unwanted = _HINTS[key]
    for n in free:
        words = re.sub(r"[\W_]+", " ", table.header[n].lower().replace("²", "2")).strip()
        fits = re.search(wanted, words) and not re.search(unwanted, words)
        if fits and (key != "code" or _is_unique(table, n)):
            return n
    return None


def _label(table: Table, column: int) -> str:
    example = next((row[column] for row in table.rows if not is_blank(row[column])), "empty")
    return f"{shortened(table.header[column], 40)}: {shortened(example, 24)}"


def _is_unique(table: Table, column: int) -> bool:
    cells = [row[column] for row in table.rows]
    return len(set(cells)) == len(cells) and not any(map(is_blank, cells))
