"""`eqloss schema`."""

from argparse import Namespace
from typing import Any

from buildings.file.schema import BuildingFile

from .files import print_json


def json_schema() -> dict[str, Any]:
    dialect = "https://json-schema.org/draft/2020-12/schema"
    return {"$schema": dialect, **BuildingFile.model_json_schema()}


def run(arguments: Namespace) -> int:
    print_json(json_schema())
    return 0
