"""Every built-in component can be assessed."""

import numpy as np
import pytest

from buildings.file.components import engine_component
from buildings.library import builtin
from buildings.library.behaviour import demand_range, loss_moments, warnings_of
from tests import make


@pytest.mark.parametrize(("key", "count"), [("fema-p58", 553), ("hazus", 195), ("van-nuys", 5)])
def test_each_usable_component_gives_finite_results_and_proper_probabilities(key, count):
    usable = {
        id_: spec for id_, spec in builtin.library(key).components.items() if not spec.missing
    }
    assert len(usable) == count
    for id_, spec in usable.items():
        chances = engine_component(id_, spec).state_probabilities(demand_range(spec))
        assert chances.min() >= 0 and chances.sum(axis=0) == pytest.approx(1), id_

        amount = (
            {"max_loss": 1} if spec.by_value else {"quantity": spec.unit_size, "unit": spec.unit}
        )
        element = {"name": "E", "component": f"{key}:{id_}", **amount}
        demand = spec.limit_states[-1].median
        direct = make.scenario(
            make.building(make.floor(element, ilf="none"), replacement_cost=1e12), demand
        ).building.direct
        mean, sd = loss_moments(
            spec, np.array([demand * (1 if spec.directional else spec.nondirectional_factor)])
        )
        assert (direct.mean, direct.sd) == pytest.approx((mean[0], sd[0])), id_
        assert direct.knots[1][-1] == pytest.approx(1) and np.isfinite(direct.quantile(0.99)), id_


def test_crossing_curves_are_pointed_out():
    crossing = [
        spec
        for spec in builtin.library("fema-p58").components.values()
        if "cross" in " ".join(warnings_of(spec))
    ]
    assert 10 < len(crossing) < 60


def test_repair_time_and_carbon_follow_the_library(cli):
    document = make.building(
        make.floor(make.part("Lights", "fema-p58:C.30.34.002", 1, "ea"), make.beta())
    )
    found = cli("assess", document, "--intensity", 1.25, "--json").json
    state = builtin.catalogue()["fema-p58:C.30.34.002"].damage_states[0]
    for kind in ("time", "carbon"):
        law = getattr(state, kind)
        assert law.family == "lognormal"
        assert found["beyond_money"][kind]["mean"] == pytest.approx(
            0.5 * law.prices[0] * np.exp(law.spread**2 / 2), rel=0.06
        )
    lights = found["elements"][0]["direct"]
    assert found["beyond_money"]["time"]["cost_share"] == pytest.approx(
        lights / found["direct"]["mean"]
    )
