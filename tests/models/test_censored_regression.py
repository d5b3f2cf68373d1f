"""`CensoredRegression` with a floor: censoring from below, or from both sides."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from cases import with_intercept
from mlelab import (
    DataError,
    bootstrap,
    fit,
    louis_information,
    models,
)


def test_a_floor_matches_survreg():
    y = [0, 0, 0, 1.2, 0, 2.9, 3.1, 5]
    model = models.CensoredRegression(with_intercept(x=range(1, 9)), y, floor=0)
    assert model.side.tolist() == [-1, -1, -1, 1, -1, 1, 1, 1]
    assert_allclose(fit(model).estimate, [-4.78015785, 1.18067302, 0.96429498])


@pytest.mark.parametrize("sigma", [None, 1.3])
def test_censoring_on_both_sides(sigma):
    rng = np.random.default_rng(0)
    X = with_intercept(x=rng.normal(size=120)).to_numpy()
    y = np.minimum(X @ [1, 1] + rng.normal(size=120), 2)
    model = models.CensoredRegression(X, y, y < 2, sigma, floor=0.2)

    def negative(theta):
        law = stats.norm(X @ theta[:2], sigma or theta[2])
        tails = [law.logcdf(0.2), law.logsf(2)]
        return -np.select([y <= 0.2, y >= 2], tails, law.logpdf(y)).sum()

    best = fit(model)
    rival = optimize.minimize(negative, np.ones(len(model.names)))
    assert_allclose(best.estimate, rival.x, rtol=1e-5)
    assert_allclose(best.loglik, -negative(best.estimate))
    assert_allclose(fit(model, method="em").estimate, best.estimate, rtol=1e-4)
    elsewhere = 1.1 * best.estimate
    assert_allclose(louis_information(model, elsewhere), model.information(elsewhere))
    assert_allclose(bootstrap(model, 300, parametric=True).se, best.se, rtol=0.2)


@pytest.mark.parametrize(
    ("x", "y", "why"),
    [
        ([1, 2, 3, 4], [0, 0, 0, 0], "never above the floor"),
        ([1, 2, 3, 4], [0, 0, 1, 2], "no spread"),
        ([0, 0, 1, 1, 1], [0, 0, 1, 2, 4], "'x' singles out a group"),
    ],
)
def test_a_floor_can_leave_no_mle(x, y, why):
    with pytest.raises(DataError, match=why):
        fit(models.CensoredRegression(with_intercept(x=x), y, floor=0))


def test_a_row_at_the_floor_can_rule_out_an_exact_line():
    X = with_intercept(x=[1, 2, 3])
    assert fit(models.CensoredRegression(X, [1, 2, 0], floor=0)).converged
