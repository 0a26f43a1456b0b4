"""`eqloss optimize`."""

from argparse import Namespace
from time import perf_counter

from analysis.results.decision import decide
from analysis.results.options import Aims

from ..figures import money
from .files import from_flags, options_of, print_json, read_building

_KEYS = (
    "measures",
    "investment",
    "expected_loss",
    "total_cost",
    "loss_before",
    "currency",
    "collapse",
    "method",
    "robustness",
    "warnings",
)


def run(arguments: Namespace) -> int:
    options, aims = options_of(arguments), from_flags(Aims, arguments)
    checked, notices = read_building(arguments.file)
    start = perf_counter()
    found = decide(checked, options, aims)
    found["warnings"] += notices
    if guessed := [m["name"] for m in found["offered"][0] if m["placeholder"]]:
        found["warnings"].append(f"These prices are placeholders: {', '.join(guessed)}.")
    if arguments.json:
        print_json({key: found[key] for key in _KEYS} | {"seconds": perf_counter() - start})
        return 0
    print("Take these measures:" if found["measures"] else "Doing nothing costs least.")
    for name in found["measures"]:
        print(f"  {name}")
    for label, key in (
        ("Investment", "investment"),
        ("Expected loss", "expected_loss"),
        ("Total cost", "total_cost"),
        ("Doing nothing", "loss_before"),
    ):
        print(f"{label + ':':<15}{money(found[key], found['currency'])}")
    print(found["method"])
    for warning in found["warnings"]:
        print(f"Note: {warning}")
    return 0
