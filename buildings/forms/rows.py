"""A field for a small table of values, typed or pasted one row to a line."""

import re
from typing import Any

from django import forms

from eqloss_site.figures import exact
from eqloss_site.forms import parse_number

from ..hazard.headings import roman


class RowsField(forms.Field):
    """Gives lists of numbers; the first `words` cells of each row stay text."""

    widget = forms.Textarea(attrs={"rows": 8, "class": "code", "spellcheck": "false"})

    def __init__(
        self, *, words: int = 0, width: int | None = None, intensities: bool = False, **options: Any
    ) -> None:
        self.words, self.width, self.intensities = words, width, intensities
        super().__init__(**options)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        cells = ([c if isinstance(c, str) else exact(c) for c in row] for row in value)
        return "\n".join("\t".join(row) for row in cells)

    def to_python(self, value: Any) -> list[list[Any]]:
        rows, faults = [], []
        lines = [line.strip() for line in (value or "").splitlines() if line.strip()]
        for number, line in enumerate(lines, 1):
            cells = re.split(r"\s*;\s*|,?\s+" if re.search(r"[\s;]", line) else ",", line)
            if self.intensities:  # A matrix may come with Roman numerals and percent signs.
                cells = [
                    str(roman(cell) or cell.removesuffix("%")) for cell in cells if cell != "%"
                ]
            try:
                if self.width and len(cells) != self.width:
                    raise forms.ValidationError(f"It has {len(cells)} values, not {self.width}.")
                rows.append([*cells[: self.words], *map(_number, cells[self.words :])])
            except forms.ValidationError as error:
                faults.append(f"Row {number}: {error.message}")
        if faults:
            raise forms.ValidationError(faults[:10])
        return rows


def _number(cell: str) -> float:
    if "," in cell:  # Here it could as well be a decimal mark as a thousands separator.
        raise forms.ValidationError(f"Write “{cell}” with a point for decimals, and no comma.")
    return parse_number(cell)
