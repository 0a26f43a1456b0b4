"""A tabulated curve as the rows that its forms show, and back."""

from ..file.read import Document

_MOMENTS = ("levels", "means", "deviations")

Rows = list[list[float]]


def rows_of(curve: Document) -> Rows:
    """Each starts with its level. A curve that is not a table has none."""
    if curve["kind"] == "damage_matrix":
        return [[x, *row] for x, row in zip(curve["levels"], curve["probabilities"], strict=True)]
    return [list(row) for row in zip(*(curve.get(key, []) for key in _MOMENTS), strict=True)]


def moments_from(rows: Rows) -> Document:
    return {key: [row[n] for row in rows] for n, key in enumerate(_MOMENTS)}
