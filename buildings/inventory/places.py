"""Levels, directions and component IDs, as pelicun's users write them."""

import re

from ..file.fields import MOST_STOREYS
from ..library.spec import Catalogue
from ..problems import shortened
from ..tables.cells import key_of

# Rows with which pelicun models collapse and demolition. They are not things in a building.
BOOKKEEPING = {"collapse", "irreparable", "excessiverid", "replacement"}
_NAMED = {"basement": 0, "ground": 1}


def needs_storeys(text: str) -> bool:
    return bool(re.search("all|top|roof", text.lower()))


def levels_in(text: str, storeys: int) -> list[int]:
    """Raises ValueError."""
    named = _NAMED | {"top": storeys, "roof": storeys + 1}
    levels: list[int] = []
    for part in re.split(r"\s*[,;&]\s*|\s+and\s+", text.lower().strip()):
        ends = ["1", "top"] if part == "all" else re.split(r"\s*(?:--?|–|—|\bto\b)\s*", part)
        numbers = [named.get(end, _whole(end)) for end in ends]
        if len(ends) > 2 or None in numbers or (numbers[0] or 0) > (numbers[-1] or 0):
            is_date = re.match(r"\d{4}-\d\d-", text)
            hint = " A spreadsheet may have turned a range into a date." if is_date else ""
            raise ValueError(
                f"“{shortened(text)}” is not a level such as 2, “2--4”, “3, 4”, all or roof.{hint}"
            )
        levels += range(numbers[0] or 0, (numbers[-1] or 0) + 1)
    if len(set(levels)) < len(levels):
        raise ValueError(f"“{shortened(text)}” names a level twice.")
    if max(levels) > storeys + 1:
        raise ValueError(f"Level {max(levels)} is above the roof, which is level {storeys + 1}.")
    return levels


def _whole(text: str) -> int | None:
    match = re.fullmatch(r"(?:(?:floor|level|storey|l) ?)?(\d{1,3})(?:\.0+)?", text)
    return int(match[1]) if match and int(match[1]) <= MOST_STOREYS + 1 else None


def directions_in(text: str) -> list[int | None]:
    """Raises ValueError. A spreadsheet with a decimal comma turns “1,2” into 1.2."""
    key = key_of(re.sub(r"\.0+$", "", text))
    known: dict[str, list[int | None]] = {
        "": [None],
        "0": [None],
        "any": [None],
        "1": [1],
        "2": [2],
        "x": [1],
        "y": [2],
    }
    if key in ("12", "21", "both", "xy", "1and2") and text not in ("12", "21"):
        return [1, 2]
    if key not in known:
        raise ValueError(f"“{shortened(text)}” is not 1, 2, “1,2”, or 0 for any direction.")
    return known[key]


class References:
    """Finds components whatever the case and punctuation of their IDs, with or without library."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self._loose: dict[str, str] = {}
        # Later versions overwrite earlier ones, and built-in libraries win a bare ID.
        order = sorted(catalogue, key=lambda r: ("@" not in r, int(r.partition("@")[2] or 0)))
        for reference in order:
            plain = reference.partition("@")[0]
            self._loose |= {key_of(plain): reference, key_of(plain.partition(":")[2]): reference}

    def find(self, text: str) -> str | None:
        if text in self.catalogue:
            return text
        return None if "@" in text else self._loose.get(key_of(text))
