"""Reads a list of buildings, asking once for whatever it lacks."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from math import isnan, nan
from typing import Any

from ..file.messages import validated
from ..problems import InputError, shortened
from ..tables.cells import Row, is_blank, key_of
from ..tables.columns import note_unused
from ..tables.reading import Question, Reading
from ..tables.source import Source
from ..tables.table import Table, find_table
from ..units import convert, unit_named
from . import columns, words
from .facts import Facts

MOST_BUILDINGS = 5_000
MOST_VALUES = 150  # Different words in one column that the user is asked to match.
_NUMBERS = (
    "year_built storeys floor_area replacement_cost contents_value occupants latitude "
    "longitude count"
)
_COLUMN_OF = {"unit_cost": "replacement_cost", "contents": "contents_value"}
_MONEY = ("replacement_cost", "contents_value")
_AREA_UNITS = {"m2": "m²", "ft2": "ft²"}
_OED_AREA_UNITS = {"11": "ft2", "12": "m2"}
_FILL = "What the file leaves out"


@dataclass(frozen=True)
class Listed:
    row: int
    facts: Facts
    site: str

    @property
    def identity(self) -> str:
        return self.facts.code or self.facts.name


def read_list(
    source: Source, reading: Reading, site: Callable[[str], object] = str
) -> list[Listed]:
    """`site` is told the site of each row, so that it can ask about it with the other questions."""
    table = find_table(source.sheets, reading, columns.recognise)
    if len(table.rows) > MOST_BUILDINGS:
        raise InputError(
            f"The list has {len(table.rows):,} buildings; the limit is {MOST_BUILDINGS:,}."
        )
    reader = _Reader(table, columns.match(table))
    listed, seen = [], dict[str, int]()
    for row in table.rows:
        site(reader.text(row, "site"))
        if (building := reader.building(row)) is None:
            continue
        if (first := seen.setdefault(building.identity, row.number)) != row.number:
            message = f"“{building.identity}” is also in row {first}. Give each its own name or ID."
            table.refuse(row, None, message)
        listed.append(building)
    return listed


class _Reader:
    def __init__(self, table: Table, places: dict[str, int | None]) -> None:
        self.table, self.reading, self.places = table, table.reading, places
        note_unused(table, list(places.values()))
        table.settle_mark(places[key] for key in _NUMBERS.split())
        self.oed = any(key_of(heading) == "locnumber" for heading in table.header)

    def text(self, row: Row, key: str) -> str:
        cell = row[self.places.get(key)]
        return "" if is_blank(cell) else " ".join(cell.split())

    def number(self, row: Row, key: str) -> float | None:
        if key == "year_built" and (
            date := re.fullmatch(r"(\d{4})[-/]\d\d[-/]\d\d", row[self.places[key]])
        ):
            return float(date[1])
        read = self.table.money if key in _MONEY else self.table.number
        value = read(row, self.places[key])
        # Open Exposure Data writes 0 for what is not known.
        if value is None and self.text(row, key):
            return nan  # Refused, so there is nothing to ask.
        return None if self.oed and value == 0 and key != "contents_value" else value

    def lacking(self, row: Row, key: str, text: str, hint: str = "", **more: Any) -> Question:
        """One answer serves every row that lacks the value."""
        which = f"For row {row.number}, and any other that has none."
        if self.places[_COLUMN_OF.get(key, key)] is None:
            which = "For every row."
        return Question(f"fill-{key}", text, help=f"{which} {hint}".strip(), group=_FILL, **more)

    def fill(self, row: Row, key: str, text: str, hint: str = "") -> float | None:
        return self.reading.ask_number(self.lacking(row, key, text, hint))

    def choice(self, row: Row, field: str, noun: str) -> str | None:
        """None while its question is open."""
        text, options = self.text(row, field), words.CHOICES[field]
        if self.oed and text == "1000":
            text = ""
        if not text and field == "code_level":
            return words.UNKNOWN
        if not text:
            default = words.UNKNOWN if field == "structure" else None
            return self.reading.ask(
                self.lacking(row, field, noun, choices=options, default=default)
            )
        if known := words.exactly(field, text):
            return known
        group = f"What does each {noun.lower()} mean?"
        if (
            sum(question.group == group for question in self.reading.questions.values())
            > MOST_VALUES
        ):
            raise InputError(
                f"The column for {noun.lower()} has more than {MOST_VALUES} different values."
            )
        key = f"value-{field}-{key_of(text)[:80]}"
        return self.reading.ask(
            Question(
                key,
                f"“{shortened(text)}”",
                options,
                default=words.likely(field, text),
                group=group,
                remember=True,
            )
        )

    def area_unit(self, row: Row) -> str | None:
        column, text = self.places["floor_area"], self.text(row, "area_unit")
        unit = _OED_AREA_UNITS.get(text) or unit_named(text)
        if text and unit not in _AREA_UNITS:
            self.table.refuse(
                row, self.places["area_unit"], f"“{shortened(text)}” is not m2 or ft2."
            )
            return None
        heading = "" if column is None else key_of(self.table.header[column])
        if re.search(r"ft2|sqft|squaref|sf$", heading):
            unit = unit or "ft2"
        elif re.search(r"m2|sqm|squarem", heading):
            unit = unit or "m2"
        return unit or self.reading.ask(
            Question("area-unit", "In which unit are floor areas?", _AREA_UNITS, group=_FILL)
        )

    def money_and_area(self, row: Row) -> dict[str, float | None]:
        """Area in m², replacement cost and contents; the last two are None only while asked for."""
        area, cost = self.number(row, "floor_area"), self.number(row, "replacement_cost")
        if area == 0:
            area = None
            self.reading.note("A floor area of 0 is read as not given.")
        unit = self.area_unit(row) if area is not None or cost is None else "m2"
        per = _AREA_UNITS.get(unit or "", "m² or ft²")
        if cost is None:
            if area is None:
                area = self.fill(row, "floor_area", f"Floor area, {per}")
            rate = self.fill(row, "unit_cost", f"Replacement cost per {per}")
            cost = rate * area if rate is not None and area is not None else None
        contents = self.number(row, "contents_value")
        if contents is None:
            hint = "0 leaves them out. Typical is 50 for housing and 100 for offices (Hazus)."
            share = self.fill(row, "contents", "Contents, % of the replacement cost", hint)
            contents = cost * share / 100 if cost is not None and share is not None else None
        metric = round(convert(area, unit, "m2"), 3) if area is not None and unit else None
        return {
            "floor_area": metric,
            "replacement_cost": cost if unit else None,
            "contents_value": contents,
        }

    def building(self, row: Row) -> Listed | None:
        before = len(self.reading.problems)
        values: dict[str, Any] = self.money_and_area(row)
        for key, noun in (
            ("occupancy", "Use"),
            ("structure", "Structure"),
            ("code_level", "Code level"),
        ):
            values[key] = self.choice(row, key, noun)
        for key, noun in (("storeys", "Storeys"), ("year_built", "Year built")):
            given = self.number(row, key)
            values[key] = self.fill(row, key, noun) if given is None else given
        currency = self.lacking(row, "currency", "Currency", "Such as USD.")
        values["currency"] = self.text(row, "currency") or self.reading.ask(currency)
        waiting = any(value is None for key, value in values.items() if key != "floor_area")

        values = {key: value for key, value in values.items() if value != words.UNKNOWN}
        values |= {key: self.number(row, key) for key in ("occupants", "latitude", "longitude")}
        code = self.text(row, "code")
        values |= {
            "code": code or None,
            "name": self.text(row, "name") or (code and f"Building {code}"),
        }
        if (count := self.number(row, "count") or 1) > 1:
            values["description"] = (
                f"Stands for {count:,.0f} like buildings, with their total value."
            )
            self.reading.note(
                "Some rows stand for several buildings. Each such row becomes one building with "
                "their total value: its mean loss is right, and its scatter is overstated."
            )
        try:
            facts = validated(Facts, values)
            sound = not waiting and len(self.reading.problems) == before
            return Listed(row.number, facts, self.text(row, "site")) if sound else None
        except InputError as error:
            for problem in error.problems:
                key = str(problem.path[0])
                value = values.get(key)
                if (value is None and waiting) or (isinstance(value, float) and isnan(value)):
                    continue
                place = f"Row {row.number}, {key.replace('_', ' ')}"
                if self.text(row, key):
                    place = self.table.place(row, self.places[key])
                self.reading.refuse(place, problem.message)
            return None
