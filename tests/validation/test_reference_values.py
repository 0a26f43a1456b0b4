"""The examples against a separate block-by-block simulation of 1 to 4 million samples."""

import json
import shlex
from pathlib import Path

import pytest

from buildings.examples import example

REFERENCE = json.loads(Path(__file__).with_name("reference.json").read_text())
CASES = [
    pytest.param(name, case, id=f"{name} {case['command']}")
    for name, cases in REFERENCE.items()
    for case in cases
]


def agree(expected, found, tolerance):
    for key, want in expected.items():
        if isinstance(want, dict):
            agree(want, found[key], tolerance)
        elif key in ("sd", "p10", "p50", "p90", "p99") or key.endswith("_years"):
            floor = 0.003 * expected.get("mean", 0)
            assert found[key] == pytest.approx(want, rel=3 * tolerance, abs=floor), key
        else:
            assert found[key] == pytest.approx(want, rel=tolerance), key


@pytest.mark.parametrize(("name", "case"), CASES)
def test_command_gives_the_reference_figures(cli, name, case):
    verb, *options = shlex.split(case["command"])
    agree(case["expect"], cli(verb, example(name), *options, "--json").json, case["tolerance"])
