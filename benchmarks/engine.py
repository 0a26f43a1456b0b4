"""The engine and the optimiser, with no database."""

import resource
from collections.abc import Iterator

import numpy as np

from analysis.engine.types import no_progress
from analysis.results import campus
from analysis.results.assessment import assess_state
from analysis.results.options import Aims, Earthquake, Lifetime
from analysis.results.summary import summarise
from buildings.examples import example
from buildings.file.read import Document

from .work import SHAKING, checked, office, timed, tower


def _with_measures(rng: np.random.Generator) -> Document:
    """The office with 20 measures at random prices, each bringing some elements to good."""
    building = office()
    elements = [element for floor in building["subsystems"] for element in floor["elements"]]
    for element in elements:
        element["resistance"] = "poor"
    measures = [
        {
            "name": f"Measure {n}",
            "cost": round(float(rng.uniform(1e3, 4e4))),
            "resistance": {element["name"]: "good" for element in elements[n::20]},
        }
        for n in range(20)
    ]
    return building | {"measures": measures, "setup_cost": 10_000}


def _campus() -> tuple[str, str]:
    rng, options = np.random.default_rng(0), Lifetime(samples=2048)
    members = [
        campus.Member(
            n,
            0,
            summarise(checked(_with_measures(rng)), options, None, None, no_progress),
            1,
        )
        for n in range(200)
    ]
    aims, plans = Aims(budget=1e7, currency="USD"), []

    def optimise() -> None:
        plans.append(campus.allocate(members, options, aims))
        campus.campus_result(members, plans[0], {}, options, aims)

    seconds = timed(optimise, 1)
    proof = "proven best" if plans[0].proven else "not proven best"
    return (
        "200 assessed buildings of 20 measures, optimised under a budget",
        f"{seconds:.1f} s, {proof}",
    )


def measure() -> Iterator[tuple[str, str]]:
    report = checked(example("report-building"))
    at_8 = Earthquake(intensity=8, solver="convolution")
    seconds = timed(
        lambda: [assess_state(report, at_8, state.name) for state in report.file.states]
    )
    yield f"Report's building, {len(report.file.states)} states by convolution", f"{seconds:.2f} s"
    small, large = checked(office()), checked(tower())
    for name, options in (("one level", Earthquake(intensity=SHAKING)), ("over time", Lifetime())):
        one, ten = (timed(lambda b=b, o=options: assess_state(b, o), 3) for b in (small, large))
        yield (
            f"Ten times the office's elements, {name}",
            f"{one:.2f} s and {ten:.2f} s: {ten / one:.1f}×",
        )
    yield (
        "Peak memory for those",
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB",
    )
    yield _campus()
