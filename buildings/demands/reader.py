"""Reads a table of analysis results: a column for each demand, and a row for each record."""

import re
from dataclasses import dataclass
from math import log

import numpy as np

from analysis.engine.fitted import Fitted, fit
from analysis.engine.response import DemandKey
from analysis.engine.types import GRAVITY

from ..file.read import Document
from ..hazard.questions import ask_measure
from ..problems import InputError, shortened
from ..tables import numbers
from ..tables.cells import Row, is_blank, key_of
from ..tables.columns import note_unused
from ..tables.reading import Question, Reading
from ..tables.source import Source
from ..tables.table import Table, find_table
from ..units import FOOT, measure_at

_HEADING = re.compile(
    r"(?:\w+[-_ ])??([a-z]{2,3})(?:[_ (](\d+[.,]\d+|\d+)\)?)?[-_ ](\d{1,3})[-_ ](\d)", re.I
)
TYPES = {
    "PID": "drift",
    "PFA": "acceleration",
    "PFV": "velocity",
    "EDR": "effective_drift",
    "LR": "link_rotation",
    "LBR": "link_chord_rotation",
}
_SHAKING = ("SA", "PGA")
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": FOOT / 12, "inch": FOOT / 12, "ft": FOOT}
# For each kind of quantity, its units as pelicun spells them and their size in our own.
UNITS = {
    "acceleration": {"g": 1.0} | {f"{name}ps2": size / GRAVITY for name, size in _LENGTHS.items()},
    "velocity": {f"{name}ps": size for name, size in _LENGTHS.items()},
    "ratio": {"unitless": 1.0, "rad": 1.0, "percent": 0.01},
}
SAME_LEVEL = 0.02  # Records whose shaking differs by less than this are one stripe.
LARGEST = {"acceleration": 50.0, "velocity": 50.0, "ratio": 1.0}


@dataclass(frozen=True)
class Results:
    """`demands` and `stripes` are as in the building file's fitted response."""

    measure: str
    demands: list[Document]
    stripes: list[Document]


def recognise(cells: list[str]) -> int:
    matches = filter(None, map(_HEADING.fullmatch, cells))
    return sum(match[1].upper() in (*TYPES, *_SHAKING) for match in matches)


def fitted(demands: list[Document], stripes: list[Document]) -> Fitted:
    keys = [DemandKey(**demand) for demand in demands]
    return fit(keys, {stripe["intensity"]: np.array(stripe["records"]) for stripe in stripes})


def described(results: Results) -> list[Document]:
    """Each demand with its fitted median and dispersion at each level of shaking."""
    model = fitted(results.demands, results.stripes)
    return [
        key._asdict() | {"medians": np.exp(medians).tolist(), "dispersions": dispersions.tolist()}
        for key, medians, dispersions in zip(
            model.keys, model.log_medians, model.deviations, strict=True
        )
    ]


def read_results(source: Source, reading: Reading) -> Results | None:
    """None while a question is open or something has been refused."""
    table = find_table(source.sheets, reading, recognise)
    found = {
        n: match for n, heading in enumerate(table.header) if (match := _HEADING.fullmatch(heading))
    }
    columns = {n: match for n, match in found.items() if match[1].upper() in TYPES}
    if not columns:
        raise InputError("No demands were found. Columns are named like PID-1-1 or 1-PFA-0-2.")
    shaking = next((n for n, match in found.items() if match[1].upper() in _SHAKING), None)
    flag = next(
        (n for n, h in enumerate(table.header) if key_of(h) in ("collapse", "collapsed")), None
    )
    note_unused(table, [0, *columns, shaking, flag])
    first = table.rows[0] if table.rows else Row(0, [])
    units = (
        table.rows.pop(0)
        if any(_size("acceleration", c) or _size("ratio", c) for c in first.cells)
        else None
    )
    table.settle_mark([*columns, shaking])

    kinds = {n: TYPES[match[1].upper()] for n, match in columns.items()}
    scales = {
        n: _scale(table, units, n, kind, f"{kind.replace('_', ' ')}s") for n, kind in kinds.items()
    }
    measure, levels = _shaking(table, units, shaking, found.get(-1 if shaking is None else shaking))
    limit = reading.ask_number(
        Question(
            "collapse-drift",
            "At which storey drift does a record count as collapsed?",
            help="As a ratio; 0.1 is usual.",
            default="0.1",
        )
    )
    records = [_record(table, row, flag, kinds, scales, limit or 1.0) for row in table.rows]
    if reading.problems or reading.open_questions or not (measure and levels):
        return None
    demands = [
        {"type": kinds[n], "level": int(m[3]), "direction": int(m[4])} for n, m in columns.items()
    ]
    return Results(measure, demands, _stripes(levels, records, reading))


def _size(kind: str, text: str) -> float | None:
    spelled = (
        re.sub(r"[\s^]", "", text.lower())
        .replace("²", "2")
        .replace("/s", "ps")
        .replace("psec", "ps")
    )
    return UNITS[kind].get(
        {"%": "percent", "ratio": "unitless", "gal": "cmps2"}.get(spelled, spelled)
    )


def _scale(table: Table, units: Row | None, column: int, demand: str, what: str) -> float | None:
    kind = demand if demand in UNITS else "ratio"
    if units and not is_blank(units[column]):
        if (size := _size(kind, units[column])) is None:
            table.refuse(units, column, f"“{shortened(units[column])}” is not a unit of {demand}.")
        return size
    labels = {
        unit: unit.replace("ps2", "/s²").replace("ps", "/s")
        for unit in UNITS[kind]
        if not unit.startswith(("inch", "rad"))
    }
    answer = table.reading.ask(
        Question(f"unit-{key_of(what)}", f"In which unit are the {what}?", labels)
    )
    return UNITS[kind].get(answer or "")


def _shaking(
    table: Table, units: Row | None, column: int | None, heading: re.Match[str] | None
) -> tuple[str | None, list[float]]:
    reading = table.reading
    if heading and heading[1].upper() == "PGA":
        measure: str | None = "PGA"
    else:
        measure = (
            measure_at(numbers.parse(heading[2].replace(",", "."), ".")[0])
            if heading and heading[2]
            else ask_measure(reading, "the shaking")
        )
    if column is None:
        level = reading.ask_number(
            Question("intensity", "At which shaking were these analyses run, in g?")
        )
        return measure, [level] * len(table.rows) if level is not None else []
    scale = _scale(table, units, column, "acceleration", "levels of shaking") or 1
    return measure, [scale * (table.number(row, column, required=True) or 0) for row in table.rows]


def _record(
    table: Table,
    row: Row,
    flag: int | None,
    kinds: dict[int, str],
    scales: dict[int, float | None],
    limit: float,
) -> list[float] | None:
    """None for a collapse: flagged, with no results at all, or with too large a drift."""
    if key_of(row[flag]) in ("1", "true", "yes", "10") or all(
        is_blank(row[n]) or key_of(row[n]) == "inf" for n in kinds
    ):
        return None
    values = {n: (table.number(row, n, required=True) or 0) * (scales[n] or 0) for n in kinds}
    if any(value >= limit for n, value in values.items() if kinds[n] == "drift"):
        return None
    for n, value in values.items():
        if value < 0:
            table.refuse(row, n, "A peak demand cannot be negative. Give its absolute value.")
        elif value > LARGEST.get(kinds[n], LARGEST["ratio"]):
            table.reading.refuse(
                f"Column {table.heading(n)}",
                "These values are impossibly large. Is the unit right?",
            )
    return [float(f"{value:.9g}") for value in values.values()]


def _stripes(
    levels: list[float], records: list[list[float] | None], reading: Reading
) -> list[Document]:
    if min(levels) <= 0:
        raise InputError("The shaking must be above 0 in every record.")
    groups: list[tuple[float, list[list[float] | None]]] = []
    for level, record in sorted(zip(levels, records, strict=True), key=lambda pair: pair[0]):
        if not groups or log(level / groups[-1][0]) > SAME_LEVEL:
            groups.append((level, []))
        groups[-1][1].append(record)
    stripes = []
    for level, members in groups:
        standing = [record for record in members if record]
        fallen = len(members) - len(standing)
        if len(standing) < 3:
            message = (
                "A fit needs at least 3 records that did not collapse, at each level of shaking."
            )
            reading.refuse(f"At {level:.3g} g", f"{message} There are {len(standing)}.")
        if fallen:
            reading.note(
                f"At {level:.3g} g, {fallen} of {len(members)} records collapsed. The demands are "
                "fitted to the others."
            )
        if zeros := sum(record.count(0) for record in standing):
            reading.note(
                f"At {level:.3g} g, {zeros} values are zero. They are left out of the fit; a "
                "demand that is always zero stays zero."
            )
        stripes.append(
            {"intensity": float(f"{level:.6g}"), "records": standing, "collapsed": fallen}
        )
    return stripes
