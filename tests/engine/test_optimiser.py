"""The optimiser and the campus, against brute force and direct simulation."""

import random
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from analysis.engine import allocation
from analysis.engine.element_laws import element_law
from analysis.engine.types import no_progress
from analysis.results import campus
from analysis.results.decision import decide
from analysis.results.options import Aims, Earthquake, Lifetime
from analysis.results.summary import summarise
from buildings.file.compile import engine_building
from buildings.file.schema import State
from buildings.file.variants import claims, in_state, investment_of
from buildings.problems import InputError
from tests import make


def random_problem(seed):
    """With every kind of measure, some of which span floors or do two things at once."""
    rng = random.Random(seed)
    names = {n: [f"Beta {n}", f"Rack {n}"] for n in (1, 2)}
    floors = [
        make.floor(
            make.beta(beta, rng.uniform(500, 3000), resistance="poor", h_max=2),
            {
                "name": rack,
                "component": "hazus:NSA.PC",
                "max_loss": rng.uniform(500, 5000),
                "resistance": "fair",
            },
            name=f"F{n}",
            level=n,
            ilf="high",
            value=n,
        )
        for n, (beta, rack) in names.items()
    ]
    effects = [
        lambda: {
            "resistance": dict.fromkeys(
                rng.sample([*names[1], *names[2]], rng.randint(1, 2)), "good"
            )
        },
        lambda: {
            "swap": {f"Rack {rng.randint(1, 2)}": rng.choice(["hazus:NSA.HC", "hazus:NSA.MC"])}
        },
        lambda: {
            "ilf": {
                f"F{n}": rng.choice(["low", 1.7]) for n in rng.sample([1, 2], rng.randint(1, 2))
            }
        },
        lambda: {
            "demand_factors": {"acceleration": rng.uniform(0.5, 1.1)},
            "collapse_factor": rng.uniform(1, 2),
        },
    ]
    measures = [
        {"name": f"M{n}", "cost": rng.uniform(0, 900), "group": rng.choice([None, None, "a", "b"])}
        | effects[n % 4]()
        | (rng.choice(effects)() if rng.random() < 0.3 else {})
        for n in range(8)
    ]
    collapse = {"median": 1.5, "dispersion": 0.5}
    return make.checked(
        make.building(
            *floors,
            measures=measures,
            setup_cost=rng.choice([0, 300]),
            collapse=collapse,
            replacement_cost=2e4,
        )
    )


def every_plan(checked, shaking):
    """Total cost, investment and chance of collapse, by the engine on the transformed building."""
    file = checked.file
    for size in range(len(file.measures) + 1):
        for chosen in combinations(file.measures, size):
            taken = [claim for measure in chosen for claim in claims(measure)]
            if len(taken) == len(set(taken)):
                state = State(name="-", measures=[measure.name for measure in chosen])
                building = engine_building(replace(checked, file=in_state(file, state)))
                falls = building.collapse_probability(np.array([shaking]))[0]
                loss = sum(
                    (1 + s.ilf.mean)
                    * (
                        falls * s.share * 2e4
                        + (1 - falls)
                        * sum(element_law(building, e, shaking).mean for e in s.elements)
                    )
                    for s in building.subsystems
                )
                investment = investment_of(file, state)["total"]
                yield investment + loss, investment, falls


@pytest.mark.parametrize("seed", range(12))
def test_the_plan_matches_brute_force(seed):
    checked = random_problem(seed)
    plans = list(every_plan(checked, 0.6))
    for budget, ceiling in ((None, None), (700, None), (0, None), (1500, 0.02)):
        allowed = [
            total
            for total, cost, falls in plans
            if (budget is None or cost <= budget) and falls <= (ceiling or 1)
        ]
        aims = Aims(budget=budget, ceiling=ceiling)
        if not allowed:
            with pytest.raises(InputError, match="collapse"):
                decide(checked, Earthquake(intensity=0.6), aims)
            continue
        found = decide(checked, Earthquake(intensity=0.6), aims)
        assert (
            found["total_cost"] == pytest.approx(min(allowed), rel=1e-9)
            and "exactly" in found["method"]
        )


def test_a_cautious_owner_buys_what_the_mean_does_not_justify():
    measures = [{"name": "Plan", "cost": 2000, "ilf": {"Floor": "none"}}]
    checked = make.checked(
        make.building(make.floor(make.beta(concentration=1), ilf="high"), measures=measures)
    )
    assert decide(checked, Earthquake(intensity=0.2), Aims())["measures"] == []
    cautious = decide(checked, Earthquake(intensity=0.2), Aims(percentile=95))
    assert cautious["measures"] == ["Plan"] and "full model" in cautious["method"]


def test_prices_by_quantity_and_by_floor_area_and_a_sampled_search_says_so():
    measures = [
        {"name": "Ceiling", "cost": 2, "per": "m2", "resistance": {"Ceiling": "good"}},
        {"name": "Dampers", "cost": 1, "per": "floor_ft2", "demand_factors": {"acceleration": 0.5}},
    ]
    document = make.building(
        make.floor(make.part(quantity=1000, resistance="poor")),
        response=make.power_law(),
        measures=measures,
        floor_area=92.90304,
    )
    found = decide(make.checked(document), Earthquake(intensity=1, samples=4096), Aims())
    assert [m["price"] for m in found["offered"][0]] == pytest.approx([2 * 92.90304, 1000])
    assert "full model" in found["method"]


@pytest.mark.parametrize("seed", range(10))
def test_a_budget_is_shared_out_as_by_brute_force(seed):
    rng = np.random.default_rng(seed)
    menus = [
        (np.r_[0, np.sort(rng.uniform(1, 100, 4))], np.sort(rng.uniform(0, 400, 5))[::-1])
        for _ in range(5)
    ]
    budget = rng.uniform(20, 250)

    def spent(plan):
        return sum(costs[n] for (costs, _), n in zip(menus, plan, strict=True))

    best = min(
        allocation.total_cost(menus, plan)
        for plan in product(range(5), repeat=5)
        if spent(plan) <= budget
    )
    chosen, proven = allocation.allocate(menus, budget)
    assert (
        proven
        and spent(chosen) <= budget
        and allocation.total_cost(menus, chosen) == pytest.approx(best)
    )


def test_the_campus_adds_its_means_and_its_tail_matches_a_direct_simulation():
    """Three buildings share one site's earthquakes, each on its own curve; a fourth is elsewhere."""
    setups = [("a", 1.0, 1000, 1), ("a", 0.5, 3000, 1), ("a", 1.5, 200, 4), ("b", 1.0, 2000, 1)]
    options, members = Lifetime(years=30, discount=0.04, samples=8192), []
    for key, (site, scale, value, rate) in enumerate(setups):
        hazard = make.HAZARD | {"levels": [scale * level for level in make.HAZARD["levels"]]}
        document = make.building(
            make.floor(make.beta(max_loss=value, concentration=4)),
            hazard=hazard,
            replacement_cost=value,
            collapse={"median": 1.2, "dispersion": 0.4},
        )
        members.append(
            campus.Member(
                key,
                site,
                summarise(make.checked(document), options, None, None, no_progress),
                rate,
            )
        )
    aims = Aims(currency="USD")
    whole = campus.campus_result(
        members, campus.allocate(members, options, aims), {}, options, aims
    )["before"]
    assert whole["annual"] == pytest.approx(
        sum(m.rate * m.summary["annual"]["total"] for m in members)
    )

    rng, lives, events = np.random.default_rng(0), 300_000, []
    rates, levels = (np.log(make.HAZARD[key]) for key in ("annual_rates", "levels"))
    summed = np.zeros(lives)
    for site in "ab":
        life = np.repeat(np.arange(lives), rng.poisson(3, lives))
        shared, loss = np.exp(np.interp(-np.log(0.1 * rng.random(len(life))), -rates, levels)), 0
        for _, scale, value, rate in (setup for setup in setups if setup[0] == site):
            m = 1 - 0.1 ** (scale * shared / 0.9)
            ratio = np.where(
                rng.lognormal(np.log(1.2), 0.4, len(m)) < scale * shared,
                1,
                rng.beta(4 * m, 4 * (1 - m)),
            )
            loss = loss + rate * value * ratio * rng.uniform(1, 2, len(m))
        summed += np.bincount(life, loss * np.exp(-0.04 * rng.uniform(0, 30, len(life))), lives)
        events.append(loss)
    ranked = np.sort(np.concatenate(events))[::-1]
    assert [loss for _, loss in whole["once_in"]] == pytest.approx(
        [ranked[lives * 30 // years] for years, _ in whole["once_in"]], rel=0.03
    )
    assert [whole[key] for key in ("mean", "sd", "p50", "p90", "p99")] == pytest.approx(
        [summed.mean(), summed.std(), *np.quantile(summed, [0.5, 0.9, 0.99])], rel=0.025
    )
