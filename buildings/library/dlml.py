"""Finds the data files of the `simcenter-dlml` package."""

import csv
import json
from importlib import metadata
from pathlib import Path
from typing import Any

PACKAGE = "simcenter-dlml"


def version() -> str:
    return f"{PACKAGE} {metadata.version(PACKAGE)}"


def _file(dataset: str, name: str) -> Path:
    # Importing the package would import pandas, which takes longer than a whole assessment.
    inside = f"dlml/data/seismic/building/{dataset}/{name}"
    return Path(str(metadata.distribution(PACKAGE).locate_file(inside)))


def rows(dataset: str, collection: str) -> dict[str, dict[str, str]]:
    with _file(dataset, f"{collection}.csv").open(encoding="utf-8", newline="") as file:
        return {row["ID"]: row for row in csv.DictReader(file)}


def descriptions(dataset: str, collection: str) -> dict[str, Any]:
    return json.loads(_file(dataset, f"{collection}.json").read_text(encoding="utf-8"))
