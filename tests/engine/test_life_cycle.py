"""Damage that accumulates, against closed forms and an event-by-event simulation."""

from math import exp

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from analysis.engine.aftershocks import Sequence
from analysis.engine.markov import Shocks, Upkeep, gap_law, markov, poisson, renewal
from buildings.examples import example
from buildings.hazard.ground_motion import shaking

CHANCES = np.array([[0.8, 0.15, 0.05], [0, 0.7, 0.3], [0, 0, 1]])
SHOCKS = Shocks(0.1, CHANCES, np.array([[0, 10, 100], [0, 0, 90], [0, 0, 0.0]]))
NO_REPAIR = Upkeep(np.array([0, 2, 5.0]), np.zeros(3))
SLOW_REPAIR = Upkeep(NO_REPAIR.disruption, np.array([0, 0.5, 0.2]))
AT_ONCE = Upkeep(NO_REPAIR.disruption, np.array([0, 1e7, 1e7]))
TIMES = np.array([0, 50.0])


def simulated(upkeep, gaps, first=None, lives=20_000):
    """The mean present cost from intact, and its standard error."""
    rng, costs = np.random.default_rng(7), np.zeros(lives)
    draw = iter(gaps.rvs(60 * lives, random_state=rng))
    for life in range(lives):
        now, state, strike = 0.0, 0, next(draw) if first is None else first[life]
        while now < 50:
            mended = (
                now + rng.exponential(1 / upkeep.repair[state]) if upkeep.repair[state] else np.inf
            )
            until = min(strike, mended, 50)
            costs[life] += upkeep.disruption[state] * (exp(-0.05 * now) - exp(-0.05 * until)) / 0.05
            now = until
            if now == mended:
                state = 0
            elif now == strike:
                after = int(np.searchsorted(CHANCES[state].cumsum(), rng.random()))
                costs[life] += SHOCKS.costs[state, after] * exp(-0.05 * now)
                state, strike = after, now + next(draw)
    return approx(costs.mean(), abs=3.5 * costs.std() / lives**0.5)


def test_the_markov_model_gives_the_reference_values():
    assert markov(SHOCKS, NO_REPAIR, TIMES, 0.05).costs[-1] == approx(
        [30.81, 88.11, 91.79], abs=0.005
    )


def test_markov_with_immediate_repair_is_poisson():
    expected = 0.1 * 6.5 * (1 - exp(-2.5)) / 0.05
    assert poisson(SHOCKS, AT_ONCE, 50, 0.05) == approx(expected)
    assert markov(SHOCKS, AT_ONCE, TIMES, 0.05).costs[-1, 0] == approx(expected, rel=1e-5)
    assert expected == simulated(AT_ONCE, stats.expon(scale=10))


@pytest.mark.parametrize("upkeep", [NO_REPAIR, SLOW_REPAIR, AT_ONCE])
def test_renewal_with_exponential_gaps_is_markov(upkeep):
    found = renewal(
        SHOCKS.at(0.04), SHOCKS.at(0.06), upkeep, gap_law("exponential", 25, 1), 7, 50, 0.05
    )
    assert found == approx(markov(SHOCKS, upkeep, TIMES, 0.05).costs[-1], rel=1e-3, abs=1e-3)


def test_markov_agrees_with_a_simulation():
    assert markov(SHOCKS, SLOW_REPAIR, TIMES, 0.05).costs[-1, 0] == simulated(
        SLOW_REPAIR, stats.expon(scale=10)
    )


@pytest.mark.parametrize(
    ("name", "gaps"),
    [("bpt", stats.invgauss(0.25, scale=40)), ("lognormal", stats.lognorm(0.47238, scale=8.94427))],
)
def test_renewal_agrees_with_a_simulation(name, gaps):
    assert (gaps.mean(), gaps.std()) == approx((10, 5), rel=1e-4)
    whole = gaps.rvs(100_000, random_state=1)
    found = renewal(SHOCKS, SHOCKS.at(0), SLOW_REPAIR, gap_law(name, 10, 0.5), 8, 50, 0.05)
    assert found[0] == simulated(SLOW_REPAIR, gaps, whole[whole > 8] - 8)


def test_a_magnitude_7_has_the_reference_number_of_aftershocks():
    assert Sequence(7).count(0, 365) == approx(11.25, abs=0.005)
    course = Sequence(7).course(SHOCKS, Upkeep(np.zeros(3), np.zeros(3)), 0, 365, 0)
    assert course.chances[-1, 0, 0] == approx(exp(-0.2 * 11.25), rel=1e-3)


def test_shaking_falls_with_distance_and_grows_with_magnitude():
    near, far, small = (shaking("PGA", *case, 760)[0] for case in ((7, 10), (7, 50), (5, 10)))
    assert far < near and small < near and 0.15 < near < 0.35


def test_the_command_gives_the_life_cycle(cli):
    def assessed(distance, **more):
        document = example("masonry-block") | {
            "aftershocks": {"magnitude": 7, "distance_km": distance}
        }
        return cli("assess", document | more, "--years", 50, "--discount", 0.03, "--json").json

    near, far = assessed(5), assessed(200)["life_cycle"]
    assert near["life_cycle"]["mainshocks"] == approx(near["lifetime"]["mean"])
    assert near["life_cycle"]["with_aftershocks"] > far["with_aftershocks"] >= far["mainshocks"]
    assert far["with_aftershocks"] == approx(far["mainshocks"], rel=0.02)
    assert far["expected_aftershocks"] == approx(11.25, abs=0.005)


def test_typed_transitions_give_the_reference_value_and_days_replace_the_ilfs(cli):
    chances, costs = np.eye(5), np.zeros((5, 5))
    chances[:3, :3], costs[:3, :3] = CHANCES, SHOCKS.costs
    typed = {"event_rate": 0.1, "transitions": chances.tolist(), "costs": costs.tolist()}
    typed |= {"repair_days": [1e9] * 4, "daily_costs": [2 / 365.25, 5 / 365.25, 0, 0]}
    document = example("masonry-block") | {
        "life_cycle": typed,
        "aftershocks": {"magnitude": 7, "distance_km": 15},
    }
    result = cli("assess", document, "--years", 50, "--discount", 0.05, "--json").json
    assert result["life_cycle"]["models"]["mainshocks"]["markov"] == approx(30.81, abs=0.005)
