"""Assesses a building as it is, in one state, or in all of them."""

from time import perf_counter

from buildings.file.compile import engine_building
from buildings.file.read import Checked
from buildings.file.schema import State
from buildings.file.variants import investment_of, placeholders_in, state_named
from buildings.problems import InputError

from ..engine import VERSION
from ..engine.convolution import NotFactorisableError
from ..engine.types import Progress, no_progress, part_of
from .distributions import Data, drawn, figures
from .earthquake import Describe, earthquake_result
from .lifetime import lifetime_result
from .options import Earthquake, Options

AS_IT_IS = "As it is today"


def assess_state(
    checked: Checked,
    options: Options,
    state: str | None = None,
    describe: Describe = figures,
    progress: Progress = no_progress,
) -> Data:
    chosen = State(name=AS_IT_IS) if state is None else state_named(checked.file, state)
    investment = investment_of(checked.file, chosen)
    checked = checked.in_state(chosen)
    start = perf_counter()
    try:
        if isinstance(options, Earthquake):
            result = earthquake_result(checked, options, describe, progress)
        else:
            result = lifetime_result(checked, options, describe, progress)
    except NotFactorisableError as reason:
        raise InputError(f"Convolution cannot serve this building: {reason}.") from None
    return {
        "building": checked.file.name,
        "state": chosen.name,
        "investment": investment,
        "placeholders": placeholders_in(checked.file, chosen.measures),
        "currency": checked.file.currency,
        **result,
        "samples": options.samples if result["solver"] == "sampling" else None,
        "seed": options.seed,
        "engine_version": VERSION,
        "seconds": perf_counter() - start,
    }


def states_to_compare(checked: Checked) -> list[str | None]:
    """Doing nothing comes first: a state that is just that, or else None for the building."""
    file, today = checked.file, engine_building(checked)
    names: list[str | None] = [state.name for state in file.states]
    for state in file.states:
        changed = checked.in_state(state)
        if investment_of(file, state)["total"] == 0 and engine_building(changed) == today:
            names.remove(state.name)
            return [state.name, *names]
    return [None, *names]


def assess_states(
    checked: Checked, options: Options, states: list[str | None], progress: Progress
) -> list[Data]:
    count = len(states)
    return [
        assess_state(checked, options, state, drawn, part_of(progress, n / count, (n + 1) / count))
        for n, state in enumerate(states)
    ]
