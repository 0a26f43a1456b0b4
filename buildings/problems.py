"""Bad input, reported with its place and its cause."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

Path = tuple[str | int, ...]


@dataclass(frozen=True)
class Problem:
    """`path` leads to the value in its document, and `place` says the same in words."""

    message: str
    path: Path = ()
    place: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Carries every problem found, so that all can be mended at once."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = [p if isinstance(p, Problem) else Problem(p) for p in problems]
        super().__init__("\n".join(map(str, self.problems)))


def suggest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A sentence that offers the nearest known word, or nothing."""
    nearest = get_close_matches(word, list(known), 1, cutoff)
    return f" Did you mean “{nearest[0]}”?" if nearest else ""


def shortened(value: object, most: int = 60) -> str:
    text = str(value).encode(errors="replace").decode()
    return text if len(text) <= most else text[: most - 1] + "…"
