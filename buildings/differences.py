"""What differs between two documents."""

from collections.abc import Iterator
from typing import Any


def differences(old: Any, new: Any, place: str = "") -> Iterator[tuple[str, Any, Any]]:
    """Each value that differs between two documents, with its place in words."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in {**old, **new}:
            yield from differences(
                old.get(key), new.get(key), f"{place}, {key.replace('_', ' ')}".removeprefix(", ")
            )
    elif (
        isinstance(old, list)
        and isinstance(new, list)
        and any(isinstance(x, dict | list) for x in old + new)
    ):
        for n in range(max(len(old), len(new))):
            before, after = (side[n] if n < len(side) else None for side in (old, new))
            yield from differences(before, after, f"{place.removesuffix('s')} {n + 1}")
    elif isinstance(old, dict) or isinstance(new, dict):
        yield from differences(
            old if isinstance(old, dict) else {}, new if isinstance(new, dict) else {}, place
        )
    elif old != new:
        yield place, old, new
