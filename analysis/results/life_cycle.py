"""Costs with damage that accumulates and with aftershocks, before and after an earthquake."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from buildings.file.compile import engine_building, engine_hazard
from buildings.file.further import USUAL_AFTERSHOCKS, Aftershocks, LifeCycle
from buildings.file.notices import hazard_warnings, left_out, notices
from buildings.file.read import Checked
from buildings.hazard.ground_motion import shaking

from ..engine import markov
from ..engine.aftershocks import DAYS_PER_YEAR, Sequence
from ..engine.ladder import RUNGS, rates_on
from ..engine.markov import Shocks, Upkeep
from ..engine.over_time import yearly
from ..engine.transitions import transitions
from ..engine.types import Array, Progress
from .distributions import Data, rounded
from .options import Aftermath, Lifetime, Options
from .plans import required_hazard

WEAKEST, STRONGEST = 0.003, 4.0  # g; the ladder spans at least these, for the aftershocks.


class Chain:
    """The building's damage states. With `indirect`, costs include those of the ILFs."""

    def __init__(
        self, checked: Checked, options: Options, after: Aftershocks, indirect: bool
    ) -> None:
        self.file, self.after = checked.file, after
        self.given = given = self.file.life_cycle or LifeCycle()
        self.median = shaking(
            self.file.intensity_measure, after.magnitude, after.distance_km, after.vs30
        )[0]
        ends = [WEAKEST, STRONGEST, *(self.file.hazard.levels if self.file.hazard else [])]
        self.table = transitions(
            engine_building(checked),
            np.geomspace(min(ends), max(ends), RUNGS),
            given.thresholds,
            given.capacities,
            indirect,
            max(options.samples // 2, 4096),
            options.seed,
        )
        self.sequence = Sequence(
            after.magnitude, after.smallest, after.a, after.b, after.p, after.c
        )

    def shocks(self, rates: Array) -> Shocks:
        found = self.table.shocks(rates)
        return (
            replace(found, costs=np.array(self.given.costs, dtype=float))
            if self.given.costs
            else found
        )

    @cached_property
    def aftershocks(self) -> Shocks:
        """Of any magnitude, all at the mainshock's distance."""
        logs, after = np.log(self.table.levels), self.after
        edges = np.r_[-np.inf, (logs[1:] + logs[:-1]) / 2, np.inf]
        weights = np.zeros(len(logs))
        for magnitude, chance in zip(*self.sequence.magnitudes(), strict=True):
            median, spread = shaking(
                self.file.intensity_measure, float(magnitude), after.distance_km, after.vs30
            )
            weights += chance * np.diff(ndtr((edges - np.log(median)) / spread))
        return self.shocks(weights)


def _summed(first: Shocks, second: Shocks) -> Shocks:
    rate = first.rate + second.rate
    chances = (first.rate * first.chances + second.rate * second.chances) / rate
    bills = (
        first.rate * first.chances * first.costs + second.rate * second.chances * second.costs
    ) / rate
    return Shocks(rate, chances, np.divide(bills, chances, out=0 * bills, where=chances > 0))


def life_cycle(checked: Checked, options: Lifetime, annual: Data) -> Data:
    """`annual` has the direct and total loss per year, to which the sampled costs are scaled."""
    file, years, discount = checked.file, options.years, options.discount
    given, after = file.life_cycle or LifeCycle(), file.aftershocks or USUAL_AFTERSHOCKS
    indirect = not any(given.daily_costs)
    chain = Chain(checked, options, after, indirect)
    rates = rates_on(chain.table.levels, engine_hazard(required_hazard(file)))
    sampled = float(rates @ chain.table.bills[:, 0].sum(axis=1))
    chain.table.bills[:] *= annual["total" if indirect else "direct"] / (sampled or 1)
    repair = np.r_[0, DAYS_PER_YEAR / np.array(given.repair_days)]
    upkeep = Upkeep(np.r_[0, given.daily_costs] * DAYS_PER_YEAR, repair)

    # What a sequence adds from each state, and the state in which it leaves the building.
    own = chain.sequence.course(chain.aftershocks, upkeep, 0, after.days, discount)
    quiet = markov.markov(chain.aftershocks.at(0), upkeep, own.times[[0, -1]], discount)
    worse = chain.sequence.course(
        chain.aftershocks, Upkeep(0 * repair, 0 * repair), 0, after.days, 0
    )
    extra = np.maximum(own.costs[-1] - quiet.costs[-1], 0)

    def mainshocks(part: Array, followed: bool, moved: bool = False) -> Shocks:
        """A sequence follows those that damage, or that shake as hard as the stated one."""
        plain = chain.shocks(part)
        if given.transitions and given.event_rate:
            share = plain.rate / float(rates.sum())
            plain = Shocks(
                share * given.event_rate, np.array(given.transitions, dtype=float), plain.costs
            )
        if not followed:
            return plain
        harmless = part * chain.table.chances[:, 0, 0]
        strong = harmless[chain.table.levels >= chain.median].sum() / (harmless.sum() or 1)
        shares = np.where(np.triu(np.ones_like(plain.chances), 1), 1, strong)
        if moved:
            chances = plain.chances * (1 - shares) + (plain.chances * shares) @ worse.chances[-1]
            return replace(plain, chances=chances)
        return replace(plain, costs=plain.costs + shares * extra)

    gap = 1 / given.event_rate if given.event_rate else given.mean_gap
    above = np.cumsum(rates[::-1])[::-1]
    strongest = rates if given.event_rate else -np.diff(np.minimum(above, 1 / gap), append=0)
    gap = gap if given.event_rate else 1 / float(strongest.sum())
    law = markov.gap_law(given.gap_law, gap, given.gap_variation)
    times, models, courses = np.linspace(0, years, 101), {}, {}
    for name, followed in (("mainshocks", False), ("with_aftershocks", True)):
        parts = (
            mainshocks(strongest, followed),
            mainshocks(np.maximum(rates - strongest, 0), followed),
        )
        whole = _summed(*parts)
        course = markov.markov(whole, upkeep, times, discount)
        states = markov.markov(mainshocks(rates, followed, moved=True), upkeep, times, 0)
        models[name] = {
            "poisson": markov.poisson(whole, upkeep, years, discount),
            "markov": float(course.costs[-1, 0]),
            "renewal": float(
                markov.renewal(*parts, upkeep, law, given.years_since, years, discount)[0]
            ),
        }
        courses[name] = {
            "costs": rounded(course.costs[:, 0]),
            "chances": [rounded(np.maximum(row, 0)) for row in states.chances[:, 0].T],
        }
    plain = mainshocks(rates, False)
    return {
        **{name: found["poisson"] for name, found in models.items()},
        "expected_aftershocks": float(chain.sequence.count(0, after.days)),
        "models": models,
        "times": times.tolist(),
        "courses": courses,
        "event_rate": plain.rate,
        "transitions": plain.chances.tolist(),
        "costs": plain.costs.tolist(),
        "sequence_costs": extra.tolist(),
        "gap": gap,
        "given": given.model_dump(),
        "after": after.model_dump() | {"usual": file.aftershocks is None},
    }


def life_cycle_result(checked: Checked, options: Options, progress: Progress) -> Data:
    assert isinstance(options, Lifetime)
    hazard = engine_hazard(required_hazard(checked.file))
    risk = yearly(engine_building(checked), hazard, options.settings, progress)
    return life_cycle(checked, options, vars(risk)) | {
        "currency": checked.file.currency,
        "left_out": left_out(checked),
        "warnings": [*hazard_warnings(checked.file), *risk.warnings, *notices(checked)],
    }


def aftermath_result(checked: Checked, options: Options, asked: Aftermath) -> Data:
    """Nothing is repaired meanwhile. Closing changes who is inside, not the damage."""
    stated = {"magnitude": asked.magnitude, "distance_km": asked.distance_km}
    after = (checked.file.aftershocks or USUAL_AFTERSHOCKS).model_copy(update=stated)
    chain = Chain(checked, options, after, indirect=False)
    idle, state = Upkeep(*np.zeros((2, len(chain.aftershocks.chances)))), asked.state

    def within(start: float, days: float) -> Data:
        begin = asked.days_since + start
        course = chain.sequence.course(chain.aftershocks, idle, begin, begin + days, 0)
        chances = np.clip(course.chances[-1, state], 0, 1)
        return {
            "days": days,
            "count": float(chain.sequence.count(begin, begin + days)),
            "damage": float(min(chances[state + 1 :].sum(), 1)),
            "collapse": float(chances[-1]) if checked.file.collapse else None,
            "repairs": float(course.costs[-1, state]),
        }

    horizon = max(after.days, asked.closed_days)
    closed, whole = within(0, asked.closed_days), within(0, horizon)
    exposed = [whole["collapse"] or 0, (whole["collapse"] or 0) - (closed["collapse"] or 0)]
    closing = asked.closed_days * asked.daily_cost
    ahead = np.unique(np.geomspace(1, horizon + 1, 30).round() - 1).tolist()
    return {
        "currency": checked.file.currency,
        "windows": [within(0, days) for days in (1, 7, 30, 365)],
        "daily": [within(day, 1) | {"day": day} for day in ahead],
        "horizon": horizon,
        "choices": [
            {"repairs": whole["repairs"], "closing": cost, "exposed": chance}
            | {"people": asked.occupied_cost and asked.occupied_cost * chance}
            | {"total": whole["repairs"] + cost + (asked.occupied_cost or 0) * chance}
            for cost, chance in zip((0.0, closing), exposed, strict=True)
        ],
        "break_even": closing / closed["collapse"] if (closed["collapse"] or 0) > 1e-12 else None,
        "after": after.model_dump(),
        "capacity": [1, *chain.given.capacities][state],
        "left_out": left_out(checked),
        "warnings": notices(checked),
    }
