import numpy as np
import pytest
from scipy import stats

from analysis.engine.fitting import NoFitError, fit_beta, fit_fragilities


@pytest.mark.parametrize("kappa", [2, 40])
def test_the_beta_curve_is_recovered(kappa):
    rng = np.random.default_rng(kappa)
    demands = rng.uniform(0.001, 0.03, 3000)
    mean = 1 - 0.1 ** (demands / 0.02)
    fit = fit_beta(demands, rng.beta(mean * kappa, (1 - mean) * kappa).round(4))
    assert (fit.h90, fit.concentration) == pytest.approx((0.02, kappa), rel=0.07)
    assert fit.test.p_value > 0.05
    assert 1 - 0.5 ** fit.factors[1] == pytest.approx(
        0.5 + stats.beta(kappa / 2, kappa / 2).std(), rel=0.02
    )


def test_a_curve_of_another_shape_fails_the_test():
    rng = np.random.default_rng(1)
    demands = rng.uniform(0.1, 1, 1000)
    assert fit_beta(demands, np.where(rng.random(1000) < demands, 0.7, 0.1)).test.p_value < 0.001


def test_lognormal_fragilities_are_recovered():
    rng = np.random.default_rng(2)
    demands = rng.lognormal(-0.5, 0.9, 4000)
    states = (demands[:, None] > np.array([0.3, 0.6, 1.5]) * rng.lognormal(0, 0.45, (4000, 1))).sum(
        axis=1
    )
    fit = fit_fragilities(demands, states)
    assert [*fit.medians, fit.dispersion] == pytest.approx([0.3, 0.6, 1.5, 0.45], rel=0.05)
    assert fit.test.p_value > 0.05 and fit.factors[2] == pytest.approx(np.exp(2 * fit.dispersion))


@pytest.mark.parametrize(
    "states", [[0, 0, 0, 0, 1, 1, 1, 1], [0, 0, 2, 0, 2, 2, 0, 2], [1, 1, 0, 1, 0, 1, 0, 0]]
)
def test_data_that_fix_nothing_are_refused(states):
    with pytest.raises(NoFitError):
        fit_fragilities(np.arange(1.0, 9), np.array(states))
