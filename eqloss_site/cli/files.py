"""What the commands that read a file have in common."""

import json
from argparse import Namespace
from pathlib import Path
from typing import Any

from analysis.results.options import Earthquake, Lifetime, Options
from buildings.file.messages import Model, validated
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


def from_flags(model: type[Model], arguments: Namespace) -> Model:
    given = {key: value for key, value in vars(arguments).items() if key in model.model_fields}
    try:
        return validated(model, given)
    except InputError as error:
        named = (Problem(p.message, place="--" + p.place.replace("_", "-")) for p in error.problems)
        raise InputError(*named) from None


def options_of(arguments: Namespace) -> Options:
    if arguments.intensity is None:
        return from_flags(Lifetime, arguments)
    if arguments.discount is not None or arguments.damage_onset is not None:
        raise InputError(
            "Each of --discount and --damage-onset goes with --years, not --intensity."
        )
    return from_flags(Earthquake, arguments)


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=1, allow_nan=False))
