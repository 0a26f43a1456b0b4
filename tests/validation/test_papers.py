"""Figures printed in the papers, or worked from them by hand."""

import numpy as np
import pytest
from scipy import stats

from analysis.engine.porter import hazard_coefficient
from analysis.results.assessment import assess_states, states_to_compare
from analysis.results.comparison import choices, optimum
from analysis.results.options import Earthquake
from buildings.examples import example
from buildings.library import builtin
from tests import make

REPORT_LOSSES = [11_900, 8_400, 7_965, 4_790, 4_770, 4_750]


def test_the_reports_six_cases_and_its_optimum():
    checked = make.checked(example("report-building"))
    states = states_to_compare(checked)
    rows = choices(assess_states(checked, Earthquake(intensity=8), states, lambda share: None))
    assert [row.loss for row in rows] == pytest.approx(REPORT_LOSSES, rel=0.01)
    assert [row.investment for row in rows] == [0, 1_000, 1_600, 2_300, 3_600, 14_700]
    assert optimum(rows).name == "Case 4"
    assert rows[0].case["mean_damage_ratio"] == pytest.approx(2.767, rel=0.01)


def test_lius_masonry_matrix():
    matrix = make.model(example("masonry-block")).elements[0].vulnerability
    means, deviations = matrix.moments
    assert means == pytest.approx([0.068, 0.180, 0.343, 0.563, 0.7615])
    assert deviations == pytest.approx([0.0592, 0.1137, 0.1473, 0.1744, 0.1520], abs=5e-5)
    (mean,), (kappa,) = matrix.ratio(np.array([600 / 980.665]))
    law = stats.beta(mean * kappa, (1 - mean) * kappa)
    assert (law.mean(), law.std()) == pytest.approx((0.7068, 0.1582), abs=1e-4)
    grades = 100 * np.diff(law.cdf(matrix.edges))
    assert grades == pytest.approx([0.005, 1.09, 10.30, 32.52, 56.08], abs=0.02)


def test_van_nuys_shortcuts():
    coefficient = hazard_coefficient(0.1026, 0.0195)
    assert coefficient == pytest.approx(0.0618, abs=5e-5)
    assert coefficient * 613_000 == pytest.approx(37_900, abs=50)
    assert coefficient * 930_000 == pytest.approx(57_500, abs=50)


def test_van_nuys_partition_follows_porters_eq_22():
    wall = make.part("Wall", "van-nuys:drywall-partition", 640, direction=1)
    found = make.scenario(make.building(make.floor(wall), response=make.power_law(0)), 0.35)
    patch, replace = stats.norm.cdf(np.log(0.007 / np.array([0.0039, 0.0085])) / [0.17, 0.23])
    in_2001 = 10 * ((patch - replace) * 88 + replace * 525) * np.exp(0.2**2 / 2)
    assert found.building.direct.mean == pytest.approx(in_2001 * 224.939 / 177.1)


def test_the_p58_library_has_its_published_counts():
    components = builtin.libraries()[0].components.values()
    assert len(components) == 764
    assert sum("fragility" in component.missing for component in components) == 193
    assert sum(not component.missing for component in components) == 553
    assert all(component.name for component in components)
