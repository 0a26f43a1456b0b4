"""Example buildings. Each file's description credits its source."""

import json
from importlib.resources import files

from ..file.read import Document

NAMES = ("report-building", "office", "masonry-block")


def example(name: str) -> Document:
    return json.loads(files(__name__).joinpath(f"{name}.json").read_text(encoding="utf-8"))
