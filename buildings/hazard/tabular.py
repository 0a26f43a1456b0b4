"""Hazard curves in tables: a point in each row, or a curve in each row."""

import re
from dataclasses import replace

from ..problems import InputError, shortened
from ..tables import numbers
from ..tables.cells import Row, is_blank
from ..tables.columns import note_unused
from ..tables.reading import Question
from ..tables.table import Table
from ..units import measure_at
from . import headings as said
from . import questions
from .headings import Frequency
from .points import STRONGEST, Found, Point

# OpenQuake's headings: poe-0.1000000, or the older PGA-0.1:float32.
_OPENQUAKE = re.compile(
    r"(poe|pg[avd]|sa\(.*\))[-_ ]?(\d[\d.,]*(?:e[-+]?\d+)?)(?::float\d+)?", re.I
)


def recognise(cells: list[str]) -> int:
    roles = sum(bool(said.role_of(cell)) for cell in cells)
    levels = sum(bool(_OPENQUAKE.fullmatch(cell)) for cell in cells)
    periods = sum(said.stated_rate(cell) is not None for cell in cells)
    if levels > 1 or periods > 1:
        return roles + levels + periods
    if roles and (levels := sum(map(numbers.is_number, cells))) > 1:
        return roles + levels
    parts = sum(
        bool(said.frequency_in(c) or said.is_level(c)) for c in cells if not c[:1].isdigit()
    )
    return parts and parts + roles


def curves(table: Table) -> list[Found]:
    finder, header = _Finder(table), list(enumerate(table.header))
    openquake = [n for n, heading in header if _OPENQUAKE.fullmatch(heading)]
    periods = [n for n, heading in header if said.stated_rate(heading) is not None]
    levels = [n for n, heading in header if numbers.is_number(heading)]
    if len(openquake) > 1:
        finder.openquake(openquake)
    elif len(periods) > 1:
        finder.by_return_period(periods)
    elif len(levels) > 1:
        finder.usgs(levels)
    else:
        finder.point_per_row()
    return list(finder.found.values())


def _is_unit_row(row: Row) -> bool:
    numeric = any(numbers.is_number(c) or said.roman(c) or said.stated_rate(c) for c in row.cells)
    return not numeric and any(said.unit_in(c) for c in row.cells if not c[:1].isdigit())


class _Finder:
    def __init__(self, table: Table) -> None:
        self.table, self.reading = table, table.reading
        self.roles = {said.role_of(heading): n for n, heading in enumerate(table.header)}
        self.preamble = " ".join(cell for row in table.above for cell in row.cells)
        self.found: dict[tuple[str, str | None], Found] = {}

    def note_unused(self, used: list[int]) -> None:
        note_unused(self.table, [*used, *(n for role, n in self.roles.items() if role)])

    def cell(self, row: Row, role: str) -> str:
        return row[self.roles.get(role)]

    def settle_mark(self, columns: list[int], more: list[str] | None = None) -> None:
        about = [self.roles.get(role) for role in ("latitude", "longitude", "period")]
        self.table.settle_mark([*columns, *about], more or [])

    def curve(self, row: Row, named: str = "") -> Found | None:
        """The curve that a row belongs to; `named` is where else its measure may be stated."""
        latitude, longitude = (
            self.table.number(row, self.roles.get(r)) for r in ("latitude", "longitude")
        )
        place = (
            f"{latitude:.10g}, {longitude:.10g}"
            if latitude is not None and longitude is not None
            else ""
        )
        site, own = self.cell(row, "site") or place, self.cell(row, "measure")
        if said.is_other_measure(own or named):
            self.reading.note(
                f"“{shortened(own or named)}” is not an acceleration, so it is left out."
            )
            return None
        measure = said.measure_in(own) or said.measure_in(named)
        period = self.table.quantity(row, self.roles.get("period"))
        if measure is None and period:
            measure = measure_at(period[0]) if 0 <= period[0] <= 100 else None
        if measure is None and (own or period):
            column = self.roles.get("measure" if own else "period")
            self.table.refuse(
                row, column, f"“{shortened(row[column])}” is neither PGA nor like SA(1.0)."
            )
            return None
        measure = measure or questions.ask_measure(self.reading)
        return self.found.setdefault((site, measure), Found(measure, [], site, latitude, longitude))

    def rate(self, row: Row, column: int, frequency: Frequency) -> float | None:
        if is_blank(row[column]):
            self.table.refuse(row, column, "A number is needed here.")
        if not (found := self.table.quantity(row, column)):
            return None
        value, after = found
        try:
            if after.startswith("%") and frequency.years and not re.search(r"\d", after):
                return replace(frequency, kind="percent").rate(value)
            if after and (stated := said.stated_rate(f"{value:f} {after}")) is not None:
                return stated
            if after:
                raise ValueError(f"“{shortened(row[column])}” does not fit this column.")
            return frequency.rate(value)
        except ValueError as error:
            self.table.refuse(row, column, str(error))
            return None

    def level(self, row: Row, column: int, heading: str) -> tuple[float, str] | None:
        """In g, with the unit that it was given in. An open question on the unit is read as g."""
        numeral = said.roman(row[column])
        if not (found := (float(numeral), "mmi") if numeral else self.table.quantity(row, column)):
            return None
        value, after = found
        stated = after or self.cell(row, "unit")
        unit = said.unit_in(stated or f"{heading} {self.cell(row, 'measure')}")
        if stated and not unit:
            self.table.refuse(row, column, f"“{shortened(stated)}” is not g, m/s², gal or MMI.")
            return None
        unit = unit or questions.ask_unit(self.reading, "the table")
        if unit is None and value > STRONGEST / 3:
            raise InputError()  # Nothing can be read until the open question is answered.
        if unit == "mmi" and not 1 <= value <= 12:
            self.table.refuse(row, column, f"An MMI lies between 1 and 12, so not at {value:g}.")
            return None
        if unit == "mmi":
            self.reading.note("MMI is converted to PGA by Worden and others (2012).")
        return said.in_g(value, unit or "g"), unit or "g"

    def add_level(self, row: Row, column: int, heading: str, rate: float | None) -> None:
        if said.is_other_measure(heading or self.cell(row, "measure")):
            self.curve(row, heading)
        elif level := self.level(row, column, heading):
            curve = self.curve(row, "MMI" if level[1] == "mmi" else heading)
            if curve and rate is not None:
                curve.points.append(Point(level[0], rate, self.table.place(row, column)))

    def rates_by_level(
        self, levels: dict[int, str], named: str, frequency: Frequency | None
    ) -> None:
        """A curve in each row, under headings that are levels in g."""
        self.note_unused([*levels])
        self.settle_mark([*levels], [*levels.values()])
        for row in self.table.rows:
            curve = self.curve(row, named)
            if curve is None or frequency is None:
                continue
            for column, text in levels.items():
                mark: numbers.Mark = "." if self.table.mark not in text else self.table.mark
                try:
                    level = numbers.parse(text, mark)[0]
                except ValueError as error:
                    self.reading.refuse(f"Heading {self.table.heading(column)}", str(error))
                    continue
                if (rate := self.rate(row, column, frequency)) is not None:
                    curve.points.append(Point(level, rate, self.table.place(row, column)))

    def openquake(self, columns: list[int]) -> None:
        matches = {
            n: match for n in columns if (match := _OPENQUAKE.fullmatch(self.table.header[n]))
        }
        if len({match[1].lower() for match in matches.values()}) > 1:
            raise InputError(
                "The columns are for several intensity measures. Export one in each file."
            )
        span = re.search(r"investigation.?time\W+(\d+(?:\.\d+)?)", self.preamble, re.I)
        imt = re.search(r"\bimt\W+(\w+(?:\([\d.]+\))?)", self.preamble, re.I)
        known = Frequency("probability", float(span[1]) if span else None)
        frequency = questions.ask_frequency(self.reading, "the table", known)
        named = imt[1] if imt else matches[columns[0]][1]
        if said.unit_in(named) == "mmi":
            raise InputError("Export the curves for PGA or SA, not for MMI.")
        self.rates_by_level({n: match[2] for n, match in matches.items()}, named, frequency)

    def usgs(self, columns: list[int]) -> None:
        levels = {n: self.table.header[n] for n in columns}
        self.reading.note(
            "Read in the USGS's layout: the headings are levels in g, and the rows annual rates."
        )
        self.rates_by_level(levels, "", Frequency("rate"))

    def by_return_period(self, columns: list[int]) -> None:
        self.note_unused(columns)
        self.settle_mark(columns)
        for row in self.table.rows:
            for column in columns:
                self.add_level(row, column, "", said.stated_rate(self.table.header[column]))

    def point_per_row(self) -> None:
        table = self.table
        first = table.rows[0] if table.rows else None
        if first and _is_unit_row(first):
            table.header = [f"{h} {first[n]}".strip() for n, h in enumerate(table.header)]
            del table.rows[0]
        free = [
            n
            for n, h in enumerate(table.header)
            if not said.role_of(h) and any(r[n] for r in table.rows)
        ]
        if len(free) < 2:
            raise InputError(
                "No hazard curve was found. A table needs a column of return periods, annual rates "
                "or probabilities, and one of shaking, such as “PGA (g)”."
            )
        often = [n for n in free if said.frequency_in(table.header[n])]
        levels = [n for n in free if said.is_level(table.header[n])]
        column = self._pick(
            "frequency_column",
            "Which column says how often?",
            often,
            [n for n in free if n not in levels] or free,
        )
        if column is None:
            return
        rest = [n for n in free if n != column and n not in often] or [
            n for n in free if n != column
        ]
        levels = [n for n in levels if n != column]
        if (
            not levels
            and (only := self._pick("level_column", "Which column holds the shaking?", [], rest))
            is not None
        ):
            levels = [only]
        self.note_unused([column, *levels])
        self.settle_mark([column, *levels])
        frequency = self._frequency(column)
        for row in table.rows:
            rate = self.rate(row, column, frequency) if frequency else None
            if levels and all(is_blank(row[n]) for n in levels):
                table.refuse(row, levels[0], "A level of shaking is needed here.")
            for n in levels:
                if is_blank(row[n]):
                    self.reading.note(f"{table.place(row, n)} is blank, so that point is left out.")
                self.add_level(row, n, table.header[n], rate)

    def _pick(self, key: str, text: str, named: list[int], possible: list[int]) -> int | None:
        if len(named or possible) == 1:
            return (named or possible)[0]
        choices = {str(n + 1): f"Column {self.table.heading(n)}" for n in named or possible}
        answer = self.reading.ask(
            Question(key, text, choices, default=str(named[0] + 1) if named else None)
        )
        return int(answer) - 1 if answer else None

    def _frequency(self, column: int) -> Frequency | None:
        table = self.table
        known = said.frequency_in(table.header[column])
        if all(said.stated_rate(row[column]) is not None for row in table.rows):
            return Frequency("return_period")  # Every cell says what it is.
        values = [found for row in table.rows if (found := table.quantity(row, column))]
        if (
            known
            and known.kind == "probability"
            and any(v > 1 and not after for v, after in values)
        ):
            self.reading.note(
                f"Column {table.heading(column)} goes above 1, so it is read in percent."
            )
            known = replace(known, kind="percent")
        return questions.ask_frequency(self.reading, f"column {table.heading(column)}", known)
