"""What the commands that read a file have in common."""

import json
from argparse import Namespace
from pathlib import Path
from typing import Any

from analysis.results.options import Earthquake, Lifetime, Options
from buildings.file.messages import validated
from buildings.file.read import Checked, check
from buildings.library import builtin
from buildings.problems import InputError, Problem
from buildings.tables.source import read_json
from buildings.tables.text import MOST_BYTES


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read the file: {error.strerror}.") from None


def read_building(path: Path) -> tuple[Checked, list[str]]:
    """The building, and any notices about its file."""
    document, notices = read_json(read_bytes(path))
    return check(document, builtin.lookup), notices


def options_of(arguments: Namespace) -> Options:
    names = ("intensity", "years", "discount", "damage_onset", "samples", "seed", "solver")
    given = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    kind = Earthquake if "intensity" in given else Lifetime
    if extra := given.keys() - kind.model_fields.keys():
        raise InputError(f"--{min(extra).replace('_', '-')} goes with --years, not --intensity.")
    try:
        return validated(Earthquake, given) if kind is Earthquake else validated(Lifetime, given)
    except InputError as error:
        named = (Problem(p.message, place="--" + p.place.replace("_", "-")) for p in error.problems)
        raise InputError(*named) from None


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=1, allow_nan=False))
