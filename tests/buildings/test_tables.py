import io
import zipfile

import pytest

from buildings.problems import InputError
from buildings.tables import numbers
from buildings.tables.reading import Reading
from buildings.tables.source import Source
from buildings.tables.table import find_table
from buildings.tables.write import inert
from tests import make


def read(data, **answers):
    reading = Reading(answers)
    sheets = Source(data.encode() if isinstance(data, str) else data, reading).sheets
    table = find_table(
        sheets, reading, lambda cells: sum(c.lower() in ("name", "cost") for c in cells)
    )
    table.settle_mark([1])
    return [(row[0], table.number(row, 1)) for row in table.rows], reading


PLAIN = "Name,Cost\nCafé,1234.5\nHall,20\n"


@pytest.mark.parametrize(
    "data",
    [
        PLAIN,
        *(PLAIN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        PLAIN.replace("\n", "\r"),
        "sep=;\r\nNAME;COST\r\nCafé;1.234,50 €\r\n;\r\nHall;20\r\n",
        'List, of May\n\nName,Cost,,\n"Café","$1,234.50",,\nName,Cost\nHall, 20 \nTotal,9\n',
        "Name\tCost\nCafe\u0301\t1\u00a0234,5\nHall\t2,0E+01\nExported on: Monday\n",
        "Name   Cost\nCafé   1'234.5\nHall   20\n",
        make.workbook(
            Notes=[["Read me"]],
            Data=[["Title"], [], ["Name", "Cost"], ["Café", 1234.5], ["Hall", "20"]],
        ),
    ],
    ids=range(11),
)
def test_every_dialect_reads_like_the_clean_file(data):
    rows, reading = read(data)
    assert rows == [("Café", 1234.5), ("Hall", 20)] and reading.ready


def test_another_script_in_an_old_code_page_is_asked_about():
    data = "Name,Cost\nБиблиотека,5\n".encode("cp1251")
    assert read(data)[1].open_questions[0].choices["cp1251"] == "Cyrillic: Библиотека"
    assert read(data, encoding="cp1251")[0] == [("Библиотека", 5)]


def test_a_truly_ambiguous_number_is_asked_about():
    text = "Name;Cost\nHall;1.234\n"
    assert [question.key for question in read(text)[1].open_questions] == ["decimal"]
    assert read(text, decimal="comma")[0] == [("Hall", 1234)]
    assert read(text, decimal="point")[0] == [("Hall", 1.234)]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            "Name;Cost\nA;1.5\nB;2.5\nC;3,5\n",
            "Row 4, column “Cost”: “3,5” is not a number with the decimal point",
        ),
        ("Name,Cost\nA,1\nB,2\nC,1,5\n", "Row 4: It has 3 cells"),
        ("Name,Cost\nA,5 dozen\n", "not a plain number"),
        (make.workbook(S=[["Name", "Cost"], ["A", "=1+1"]]), "#FORMULA"),
    ],
    ids=range(4),
)
def test_a_bad_cell_is_named(data, message):
    assert message in str(read(data)[1].problems[0])


def packed(size):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", b" " * size)
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (lambda: 'Name,Cost\n"A,1\nB,2\nC,3\n', "Row 2: A quotation mark"),
        (lambda: "Name,Cost\n", "no rows"),
        (lambda: "Name,Cost\n" + "A,1\n" * 50_001, "limit of 50,000 rows"),
        (lambda: b" " * (20 * 2**20 + 1), "limit of 20 MB"),
        (lambda: packed(61 * 2**20), "unpacks to more"),
        (lambda: packed(10), "not a readable Excel"),
        (lambda: b"\xd0\xcf\x11\xe0rest", "old-style"),
        (lambda: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 99)), "not a text file"),
    ],
)
def test_a_bad_file_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        read(data())


@pytest.mark.parametrize(
    ("cell", "value"), [("(12.5)", -12.5), ("−3", -3), ("1,23,456", 123456), (".5", 0.5)]
)
def test_numbers(cell, value):
    assert numbers.parse(cell, ".") == (value, "")


@pytest.mark.parametrize("name", ["=1+1", "+x", "-x", "@x"])
def test_exported_text_is_no_formula_and_reads_back(name):
    assert inert(name)[0] == "'"
    assert read(f"Name,Cost\n{inert(name)},1\n")[0] == [(name, 1)]
