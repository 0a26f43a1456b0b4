"""Puts an imported inventory into a building: new elements are added, and known ones updated."""

from ..draft import Draft, unused_name
from ..file.read import Document
from ..tables.reading import Question, Reading
from .reader import Entry

_ASSUMED = {
    "replace": "Remove them, except the contents",
    "all": "Remove them all",
    "keep": "Keep them: the file lists other things",
}


def merge(draft: Draft, entries: list[Entry], reading: Reading) -> tuple[int, int]:
    """Returns how many elements are new, and how many updated."""
    document = draft.document
    _drop_assumed(draft, {entry.element["name"] for entry in entries}, reading)
    known = {e["name"]: (s, e) for s in document["subsystems"] for e in s["elements"]}
    named = {subsystem["name"].casefold(): subsystem for subsystem in document["subsystems"]}
    by_level = {subsystem["level"]: subsystem for subsystem in reversed(document["subsystems"])}
    updated = 0
    for entry in entries:
        element = dict(entry.element)
        before, stored = known.get(element["name"], (None, None))
        home = (
            named.get(entry.subsystem.casefold())
            if entry.subsystem
            else before or by_level.get(entry.level)
        )
        if home is None and entry.level is None:
            message = f"The building has no floor or unit “{entry.subsystem}”. Give its level too."
            reading.refuse(f"Row {entry.rows[0]}", message)
            continue
        if home is None:
            home = _new_subsystem(draft, entry)
            named[home["name"].casefold()] = home
            by_level.setdefault(entry.level, home)
            reading.note(f"“{home['name']}” is new. Give it an indirect loss factor afterwards.")
        if entry.level not in (None, home["level"]):
            element["level"] = entry.level
        if before is None or stored is None:
            home["elements"].append(element)
            continue
        updated += 1
        # What was settled by hand is not undone by a file that is silent on it.
        if stored.get("component") == element.get("component"):
            element = {
                k: stored[k] for k in ("supplied", "resistance", "category", "note") if k in stored
            } | element
        stored.clear()
        stored.update(element)
        if before is not home:
            before["elements"] = [other for other in before["elements"] if other is not stored]
            home["elements"].append(stored)
    return len(entries) - updated, updated


def _new_subsystem(draft: Draft, entry: Entry) -> Document:
    usual = {0: "Basement", draft.document["storeys"] + 1: "Roof"}.get(
        entry.level, f"Floor {entry.level}"
    )
    name = unused_name(entry.subsystem or usual, draft.names("subsystems"), "new")
    subsystem: Document = {"name": name, "level": entry.level, "elements": []}
    draft.document["subsystems"].append(subsystem)
    return subsystem


def _drop_assumed(draft: Draft, listed: set[str], reading: Reading) -> None:
    assumed = [e for *_, e in draft.parts("elements") if e.get("assumed")]
    if not assumed or any(element["name"] in listed for element in assumed):
        return
    text = f"The building has {len(assumed)} assumed elements. What becomes of them?"
    help_text = (
        "They stand for the whole building, so keeping them beside a full inventory "
        "counts it twice."
    )
    answer = reading.ask(Question("assumed", text, _ASSUMED, help_text))
    if answer in ("replace", "all"):
        contents = {e["name"] for e in assumed if e.get("component", "").startswith("hazus:CON")}
        draft.delete(
            "elements", {e["name"] for e in assumed} - (contents if answer == "replace" else set())
        )
