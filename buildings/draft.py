"""Edits to a building file that keep its cross-references whole."""

from collections.abc import Collection, Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import count

from .file.read import Document
from .problems import InputError, Path

# The tables of a state or measure that name each kind of part.
_NAMED_IN = {"subsystems": ("ilf",), "elements": ("resistance", "swap")}


def unused_name(wanted: str, taken: Collection[str], suffix: str = "copy") -> str:
    suffixes = (f" ({suffix})" if n == 1 else f" ({suffix} {n})" for n in count(1))
    candidates = (wanted[: 200 - len(end)].rstrip() + end for end in suffixes)
    return wanted if wanted not in taken else next(c for c in candidates if c not in taken)


@dataclass
class Draft:
    """`origins` maps the kind and new name of each renamed part to its stored name.

    `columns` are changes to the building's row that its file does not hold, such as its site.
    """

    document: Document
    origins: dict[tuple[str, str], str] = field(default_factory=dict)
    columns: dict[str, object] = field(default_factory=dict)

    def parts(self, kind: str) -> Iterator[tuple[Path, list[Document], Document]]:
        """Each part of a kind, with its path and the list that holds it."""
        if kind != "elements":
            siblings = self.document.get(kind, [])
            yield from (((kind, i), siblings, part) for i, part in enumerate(siblings))
            return
        for s, subsystem in enumerate(self.document["subsystems"]):
            for e, element in enumerate(subsystem["elements"]):
                yield ("subsystems", s, "elements", e), subsystem["elements"], element

    def names(self, kind: str) -> set[str]:
        return {part["name"] for *_, part in self.parts(kind)}

    def locate(self, kind: str, name: str) -> tuple[Path, list[Document], Document]:
        for found in self.parts(kind):
            if found[2]["name"] == name:
                return found
        raise InputError(f"“{name}” has been deleted or renamed by someone else in the meantime.")

    def find(self, kind: str, name: str) -> Document:
        return self.locate(kind, name)[2]

    def put(
        self, kind: str, name: str | None, values: Document, subsystem: str | None = None
    ) -> Path:
        """Updates the part called `name`, or with None adds one. A value of None removes its key.

        An element is placed in, or moved to, the `subsystem`.
        """
        siblings, part = self.locate(kind, name)[1:] if name else ([], {})
        if kind != "elements":
            home = self.document.setdefault(kind, [])
        else:
            home = self.find("subsystems", subsystem)["elements"] if subsystem else siblings
        if home is not siblings:
            siblings[:] = [other for other in siblings if other is not part]
            home.append(part)
        update(part, values)
        if kind == "subsystems":
            part.setdefault("elements", [])
        if name and (new := part.get("name", "")) != name:
            self.origins[kind, new] = self.origins.pop((kind, name), name)
            for table in self._tables(kind):
                if name in table:
                    table[new] = table.pop(name)
            for chosen in self._choices(kind):
                chosen[:] = [new if other == name else other for other in chosen]
        return next(path for path, _, other in self.parts(kind) if other is part)

    def delete(self, kind: str, names: Collection[str]) -> None:
        doomed = [
            (siblings, part) for _, siblings, part in self.parts(kind) if part["name"] in names
        ]
        if kind == "subsystems":
            self.delete("elements", {e["name"] for _, part in doomed for e in part["elements"]})
        for siblings in {id(siblings): siblings for siblings, _ in doomed}.values():
            siblings[:] = [part for part in siblings if part["name"] not in names]
        for table in self._tables(kind):
            for name in table.keys() & names:
                del table[name]
        for chosen in self._choices(kind):
            chosen[:] = [name for name in chosen if name not in names]

    def copy(self, kind: str, name: str) -> Document:
        """Puts a copy after the original. Scenarios change the copy as they do the original."""
        path, siblings, original = self.locate(kind, name)
        twin = self._renamed(kind, deepcopy(original), self.names(kind))
        taken = self.names("elements")
        for element in twin.get("elements", []):
            self._renamed("elements", element, taken)
        siblings.insert(int(path[-1]) + 1, twin)
        return twin

    def _renamed(self, kind: str, twin: Document, taken: set[str]) -> Document:
        original, twin["name"] = twin["name"], unused_name(twin["name"], taken)
        taken.add(twin["name"])
        for table in self._tables(kind, ["states"]):
            if original in table:
                table[twin["name"]] = table[original]
        return twin

    def _choices(self, kind: str) -> list[list[str]]:
        """The states' lists of measures, if measures are the `kind` at hand."""
        states = self.document.get("states", []) if kind == "measures" else []
        return [state["measures"] for state in states if "measures" in state]

    def _tables(
        self, kind: str, owners: Collection[str] = ("states", "measures")
    ) -> list[Document]:
        variants = [variant for owner in owners for variant in self.document.get(owner, [])]
        return [v[table] for v in variants for table in _NAMED_IN.get(kind, ()) if table in v]


def update(part: Document, values: Document) -> None:
    for key, value in values.items():
        if value is None:
            part.pop(key, None)
        else:
            part[key] = value
