"""Each rule of the model against a closed form, on both solvers."""

from math import exp, log, sqrt

import numpy as np
import pytest
from scipy import integrate, stats

from analysis.engine import damage, draws, grid
from analysis.engine.convolution import NotFactorisableError
from tests import make
from tests.make import beta, building, floor, part, scenario

both = pytest.mark.parametrize("solver", ["convolution", "sampling"])
PHI = stats.norm.cdf


@both
def test_a_beta_element_follows_its_beta_law(solver):
    element = beta(min_loss=100, max_loss=1100, concentration=7)
    direct = scenario(building(floor(element)), 0.3, solver=solver).building.direct
    m = 1 - 0.1 ** (0.3 / 0.9)
    law = stats.beta(7 * m, 7 * (1 - m), loc=100, scale=1000)
    assert (direct.mean, direct.sd) == pytest.approx((law.mean(), law.std()), rel=0.01)
    assert direct.quantile([0.1, 0.5, 0.99]) == pytest.approx(law.ppf([0.1, 0.5, 0.99]), rel=0.015)


@pytest.mark.parametrize(("resistance", "share"), [("good", 0.9), ("fair", 0.8), ("poor", 0.6)])
def test_each_class_loses_ninety_percent_at_its_share_of_h_max(resistance, share):
    found = scenario(building(floor(beta(h_max=2, resistance=resistance))), 2 * share)
    assert found.building.direct.mean == pytest.approx(900)


@both
def test_indirect_loss_is_a_multiple_of_direct_loss_and_not_independent_of_it(solver):
    losses = scenario(
        building(floor(beta(concentration=3), ilf="high")), 0.2, solver=solver
    ).building
    mean, variance = losses.direct.mean, losses.direct.variance
    assert losses.total.mean == pytest.approx(3.5 * mean)
    expected = (3.5**2 + 1 / 12) * variance + mean**2 / 12
    assert losses.total.variance == pytest.approx(expected, rel=0.01)


def ceiling_mean(demand, price=lambda high, low: high):
    reached = PHI(np.log(demand / np.array([1.47, 1.88, 2.03])) / 0.3)
    truncated = stats.truncnorm(-1 / 0.550803, np.inf, 1, 0.550803).mean()
    costs = [
        price(1740, 522) * truncated,
        price(13620, 4086) * exp(0.518319**2 / 2),
        price(28020, 8406) * exp(0.202618**2 / 2),
    ]
    return -np.diff(reached, append=0) @ costs, 1 - reached[0]


@both
def test_a_nondirectional_component_feels_1_2_times_the_demand(solver):
    direct = scenario(building(floor(part())), 1.4, solver=solver).building.direct
    mean, intact = ceiling_mean(1.2 * 1.4)
    assert direct.mean == pytest.approx(mean, rel=0.02 if solver == "sampling" else 1e-9)
    assert direct.masses[0].value == 0
    assert direct.masses[0].probability == pytest.approx(intact, abs=0.01)


def test_the_discount_counts_the_damaged_quantity_of_the_whole_building():
    floors = [floor(part(f"Ceiling {n}", quantity=3000), name=f"F{n}", level=n) for n in (1, 2)]
    found = scenario(building(*floors), 20)
    assert found.solver == "sampling"
    cheapest = ceiling_mean(24, lambda high, low: low)[0]
    assert found.building.direct.mean == pytest.approx(10 * cheapest, rel=0.003)


def test_blocks_have_their_own_capacities_but_one_cost_draw():
    lights = part("Lights", "fema-p58:C.30.34.002", 4, "ea", blocks=4)
    direct = scenario(building(floor(lights)), 1.25, solver="convolution").building.direct
    count, cost = stats.binom(4, 0.5), stats.lognorm(0.636941, scale=990)
    assert direct.masses[0].probability == pytest.approx(1 / 16)
    assert direct.variance == pytest.approx(
        count.moment(2) * cost.moment(2) - (2 * cost.mean()) ** 2
    )


def test_a_ceiling_reads_the_slab_above_and_a_lift_the_one_below():
    lift = part("Lift", make.LIFT, 1, "ea")
    wall = part("Wall", make.PARTITION, 30, "m", direction=2)
    document = building(floor(part(), lift, wall, level=2), response=make.power_law())
    readings = {e.name: (e.reading.type, e.reading.level) for e in make.model(document).elements}
    assert readings == {
        "Ceiling": ("acceleration", 2),
        "Lift": ("acceleration", 1),
        "Wall": ("drift", 2),
    }


def test_units_convert():
    feet, metres = (part(quantity=q, unit=u) for q, u in ((1000, "SF"), (92.90304, "m²")))
    a, b = (scenario(building(floor(e)), 1.5).building.direct.mean for e in (feet, metres))
    assert a == pytest.approx(b)


def test_crossing_curves_give_no_negative_probability():
    free = damage.RepairCost("normal", 0, (1,))
    limits = (damage.LimitState(1, 0.1), damage.LimitState(1.2, 0.9, (0.25, 0.75)))
    chances = damage.Component("x", limits, (free,) * 3).state_probabilities(np.array([0.5]))
    upper = PHI(log(0.5 / 1.2) / 0.9)
    assert chances[:, 0] == pytest.approx([1 - upper, 0, 0.25 * upper, 0.75 * upper])


@both
def test_collapse_replaces_repair_and_is_split_by_value(solver):
    floors = floor(beta("A"), name="A", ilf=2, value=3), floor(beta("B"), name="B", ilf=0, value=1)
    standing = scenario(building(*floors), 0.5, solver=solver).building.direct.mean
    collapse = {"median": 1, "dispersion": 0.5}
    found = scenario(building(*floors, collapse=collapse), 0.5, solver=solver)
    p = PHI(log(0.5) / 0.5)
    assert found.building.direct.mean == pytest.approx(p * 1e7 + (1 - p) * standing)
    assert [(m.value, m.probability) for m in found.building.total.masses] == [
        (2.5e7, pytest.approx(p))
    ]
    assert found.subsystems["B"].direct.quantile(0.99) == pytest.approx(2.5e6)
    assert sum(found.elements.values()) + found.collapse_loss == pytest.approx(
        found.building.direct.mean
    )


def test_the_cap_scales_direct_loss_and_leaves_indirect_loss_free():
    document = building(floor(beta(concentration=5), ilf=3), replacement_cost=600)
    found = scenario(document, 0.3)
    m = 1 - 0.1 ** (1 / 3)
    law = stats.beta(5 * m, 5 * (1 - m), scale=1000)
    assert found.solver == "sampling"
    assert found.building.direct.mean == pytest.approx(integrate.quad(law.sf, 0, 600)[0], rel=0.005)
    assert found.building.direct.masses[-1].probability == pytest.approx(law.sf(600), abs=0.01)
    assert found.building.total.quantile(0.99) == pytest.approx(2400)
    with pytest.raises(NotFactorisableError):
        scenario(document, 0.3, solver="convolution")


def test_overhead_marks_up_component_repairs_only():
    document = building(floor(part(), beta()))
    plain = scenario(document, 1.5, solver="sampling").elements
    marked = scenario(document | {"overhead": {"min": 0.15, "max": 0.2}}, 1.5).elements
    assert marked["Ceiling"] == pytest.approx(1.175 * plain["Ceiling"], rel=1e-3)
    assert marked["Machine"] == plain["Machine"]


def test_the_larger_of_two_correlated_demands():
    document = building(
        floor(beta(h_max=1e4, max_loss=1e6, concentration=1e9)), response=make.power_law(0.5, 0.3)
    )
    larger = 2 * exp(0.5**2 / 2) * PHI(0.5 * sqrt((1 - 0.3) / 2))
    assert scenario(document, 1).building.direct.mean == pytest.approx(
        1e6 * log(10) * larger / 9e3, rel=0.002
    )


@both
@pytest.mark.parametrize("shaking", [0, 6])
def test_the_height_rule_does_no_damage_up_to_six(solver, shaking):
    document = building(response={"kind": "height_rule", "k": 0.03, "h_max": 0.1})
    total = scenario(document, shaking, solver=solver).building.total
    assert (total.mean, total.sd, total.quantile(0.99)) == (0, 0, 0)


def test_a_loss_smaller_than_a_grid_step_keeps_its_mean():
    cost = damage.Scatter("lognormal", 0.6)
    masses = grid.from_stop_loss(cost.stop_loss(np.arange(0, 60.0, 3)), 3)
    assert masses @ np.arange(0, 60.0, 3) == pytest.approx(exp(0.18))


@pytest.mark.parametrize(("mean", "kappa"), [(0.5, 0.4), (0.02, 10), (0.7, 900)])
def test_beta_draws_pass_a_kolmogorov_smirnov_test(mean, kappa):
    streams = draws.stream(1, "a"), draws.stream(1, "b")
    values = draws.beta(*streams, np.full(50_000, mean), np.full(50_000, float(kappa)))
    assert stats.kstest(values, stats.beta(mean * kappa, (1 - mean) * kappa).cdf).pvalue > 0.01


@pytest.mark.parametrize("blocks", [3, 255, 5000])
def test_block_counts_are_binomial(blocks):
    chances = np.repeat([[1], [0.4], [0.01], [0]], 2**15, axis=1).astype(np.float32)
    counts = draws.blocks_beyond(draws.stream(1, "a"), draws.stream(1, "b"), blocks, chances)
    assert counts.mean(axis=1) == pytest.approx(blocks * chances[:, 0], rel=0.08)
    assert counts[1].var() == pytest.approx(blocks * 0.24, rel=0.03)
    assert (counts[0] == blocks).all() and (counts[2] <= counts[1]).all()
