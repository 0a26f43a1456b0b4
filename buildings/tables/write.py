"""Cells for files that will be opened in a spreadsheet."""


def inert(cell: object) -> object:
    """Text that would start a formula gets a leading apostrophe, which the reader removes."""
    if isinstance(cell, str) and cell.lstrip()[:1] in ("=", "+", "-", "@"):
        return "'" + cell.lstrip()
    return cell
