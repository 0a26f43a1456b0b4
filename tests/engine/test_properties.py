"""What must hold for any building, on seeded random ones."""

import random
from copy import deepcopy

import numpy as np
import pytest

from analysis.results.distributions import drawn, figures
from buildings.examples import example
from tests import make

MATRIX = example("masonry-block")["subsystems"][0]["elements"][0]["curve"]
seeds = pytest.mark.parametrize("seed", range(8))


def random_building(seed, shared=False):
    rng = random.Random(seed)
    components = [(make.CEILING, "ft2"), (make.LIFT, "ea"), ("fema-p58:C.30.34.002", "ea")]
    floors = []
    for level in range(1, rng.randint(2, 4)):
        resistance = rng.choice(["good", "fair", "poor"])
        elements = [
            make.beta(
                f"Beta {level}",
                rng.uniform(1e3, 5e4),
                rng.uniform(2, 300),
                3,
                resistance=resistance,
            ),
            {"name": f"Matrix {level}", "curve": MATRIX, "max_loss": 2e4, "demand": "acceleration"},
        ]
        component, unit = components[level - 1]
        blocks = 1 if component == make.LIFT else rng.randint(1, 5)
        elements.append(
            make.part(f"Part {level}", component, 2000 if unit == "ft2" else 3, unit, blocks=blocks)
        )
        ilf = rng.choice(["none", "low", "high", 0.5, {"min": 0.2, "max": 4}])
        floors.append(make.floor(*elements, name=f"F{level}", level=level, ilf=ilf, value=level))
    rule = {"kind": "height_rule", "k": 0.1, "h_max": 2}
    response = make.power_law(storeys=3) if shared else rng.choice([{"kind": "direct"}, rule])
    document = make.building(*floors, storeys=3, response=response, replacement_cost=5e6)
    shaking = rng.uniform(7.5, 9) if response is rule else rng.uniform(0.6, 1.4)
    if seed % 2:
        document["collapse"] = {"median": 3 * shaking, "dispersion": 0.5}
    return document, shaking


def all_figures(found):
    parts = [found.building, *(found.subsystems[name] for name in sorted(found.subsystems))]
    losses = [loss for part in parts for loss in vars(part).values()]
    return np.array([list(figures(loss).values()) for loss in losses])


@seeds
def test_the_two_solvers_agree(seed):
    document, shaking = random_building(seed)
    exact = make.scenario(document, shaking, solver="convolution")
    sampled = make.scenario(document, shaking, solver="sampling", samples=2**17)
    assert exact.error < 1e-3
    mean = exact.building.total.mean
    assert sampled.building.total.mean == pytest.approx(mean, rel=max(5 * sampled.error, 1e-3))
    assert all_figures(sampled)[:, :5] == pytest.approx(
        all_figures(exact)[:, :5], rel=0.03, abs=1e-3 * mean
    )
    assert sampled.elements == pytest.approx(exact.elements, rel=0.02, abs=1e-3 * mean)


def test_the_two_solvers_agree_on_one_lognormal_demand():
    document = make.building(make.floor(make.beta(direction=1)), response=make.power_law())
    exact, sampled = (make.scenario(document, 0.3, solver=s) for s in ("convolution", "sampling"))
    assert all_figures(sampled) == pytest.approx(all_figures(exact), rel=0.03)


@seeds
def test_the_unit_of_money_scales_every_figure(seed):
    document, shaking = random_building(seed, shared=seed > 3)
    scaled = deepcopy(document)
    for holder in (scaled, *(e for s in scaled["subsystems"] for e in (s, *s["elements"]))):
        for key in holder.keys() & {"replacement_cost", "cost_factor", "value", "max_loss"}:
            holder[key] *= 137.5
    a, b = (all_figures(make.scenario(d, shaking, samples=4096)) for d in (document, scaled))
    assert b == pytest.approx(137.5 * a, rel=1e-7, abs=1e-3)


@seeds
def test_order_changes_nothing_and_a_rerun_is_identical(seed):
    document, shaking = random_building(seed, shared=seed > 3)
    shuffled = deepcopy(document)
    for members in (
        shuffled["subsystems"],
        shuffled["response"].get("demands", []),
        *(s["elements"] for s in shuffled["subsystems"]),
    ):
        members.reverse()
    first, again, other = (
        make.scenario(d, shaking, samples=4096) for d in (document, document, shuffled)
    )
    assert (all_figures(first) == all_figures(again)).all()
    assert (all_figures(first) == all_figures(other)).all()
    assert first.elements == other.elements


def test_two_states_differ_by_their_real_difference_alone():
    document, shaking = random_building(2, shared=True)
    before = make.scenario(document, shaking, samples=4096).elements
    document["subsystems"][0]["elements"][2]["resistance"] = "poor"
    after = make.scenario(document, shaking, samples=4096).elements
    assert after.pop("Part 1") > before.pop("Part 1")
    assert after == before


def test_the_stated_sampling_error_matches_the_scatter_between_seeds():
    document, shaking = random_building(0, shared=True)
    found = [make.scenario(document, shaking, samples=4096, seed=seed) for seed in range(40)]
    means = np.array([each.building.total.mean for each in found])
    stated = np.sqrt(np.mean([each.error**2 for each in found]))
    assert means.std(ddof=1) / means.mean() == pytest.approx(stated, rel=0.35)


@seeds
def test_what_is_drawn_accounts_for_all_probability(seed):
    document, shaking = random_building(seed, shared=seed > 3)
    data = drawn(make.scenario(document, shaking / (1 + seed % 3), samples=4096).building.direct)
    masses = sum(mass["probability"] for mass in data["masses"])
    for bins in (data["linear"], data["log"]):
        assert masses + (sum(bins["chances"]) + bins["beyond"] if bins else 0) == pytest.approx(
            1, abs=1e-4
        )
    assert (np.diff(data["cdf"]["chances"]) >= -1e-6).all() and (
        np.diff(data["cdf"]["losses"]) >= 0
    ).all()
