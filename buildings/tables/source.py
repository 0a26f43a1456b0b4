"""An uploaded file, parsed once in whichever way it turns out to need."""

from functools import cached_property
from typing import Any

from ..file.read import parse_json
from ..problems import InputError
from . import delimited, workbook
from .reading import Reading
from .table import Sheets
from .text import check_size, decode


class Source:
    def __init__(self, data: bytes, reading: Reading) -> None:
        check_size(len(data))
        self.data, self.reading = data, reading

    @cached_property
    def text(self) -> str:
        """Empty for a workbook."""
        return "" if workbook.is_workbook(self.data) else decode(self.data, self.reading)

    @property
    def is_json(self) -> bool:
        return self.text.lstrip().startswith(("{", "//"))

    @property
    def is_xml(self) -> bool:
        return self.text.lstrip().startswith(("<?xml", "<nrml", "<!"))

    @cached_property
    def json(self) -> Any:
        return parse_json(self.text)

    @cached_property
    def sheets(self) -> Sheets:
        if workbook.is_workbook(self.data):
            sheets = Sheets(workbook.sheets(self.data))
        else:
            rows, separator = delimited.split(self.text)
            sheets = Sheets({"": rows} if rows else {}, separator)
        if not sheets.rows:
            raise InputError("The file is empty.")
        return sheets


def read_json(data: bytes) -> tuple[Any, list[str]]:
    """A JSON file and any notices about it, where there is nobody to ask about its encoding."""
    source = Source(data, Reading())
    if workbook.is_workbook(data):
        raise InputError("This is a workbook or an archive, and a building file is JSON.")
    if source.text and source.reading.open_questions:
        raise InputError("The file's encoding is unclear. Save it as UTF-8.")
    return source.json, source.reading.notices
