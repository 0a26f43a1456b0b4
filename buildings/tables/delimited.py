"""Splits text into rows and cells, whatever separates them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ..problems import InputError, Problem
from .cells import Row, RowCollector, tidy

# In order of preference: a table with semicolons often has commas in its numbers too.
SEPARATORS = "\t;|,"


def split(text: str) -> tuple[list[Row], str]:
    """The rows and their separator, which is a space where there seems to be no other."""
    text = re.sub(r"\r+\n?", "\n", text)
    if declared := re.match(r'"?sep=(.)"?[ ,;\t]*\n', text, re.I):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _likeliest(text[:200_000])
    collector = RowCollector()
    for number, cells in _records(text, separator):
        collector.add(number, [tidy(cell) for cell in cells])
    return collector.rows, separator


def _likeliest(sample: str) -> str:
    def agreement(separator: str) -> int:
        try:
            rows = [cells for _, cells in islice(_records(sample, separator, strict=False), 200)]
        except InputError:
            return 0
        widths = Counter(len(cells) for cells in rows if len(cells) > 1 and any(cells))
        # Rows of unequal length still count, but for less.
        return sum(widths.values()) + max(widths.values(), default=0)

    best = max(SEPARATORS, key=agreement)
    return best if 2 * agreement(best) >= max(agreement(" "), 1) else " "


def _records(text: str, separator: str, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    if separator == " ":
        for number, line in enumerate(io.StringIO(text), 1):
            wide_gaps = re.search(r"\S {2,}\S", line) and re.search("[a-zA-Z]{2}", line)
            yield number, re.split(r" {2,}" if wide_gaps else " +", line.strip())
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if strict and any(_swallowed_rows(cell, separator) for cell in cells):
                raise csv.Error
            yield start, cells
            start = reader.line_num + 1
    except csv.Error:
        message = "A quotation mark is opened here and not closed, or a cell is far too long."
        raise InputError(Problem(message, place=f"Row {start}")) from None


def _swallowed_rows(cell: str, separator: str) -> bool:
    """An unclosed quote runs on to the end of the file, taking the other rows with it."""
    later = cell.split("\n")[1:]
    return any(separator in line for line in later) and (
        cell.endswith("\n") or sum(line.count(separator) > 2 for line in later) > 1
    )
