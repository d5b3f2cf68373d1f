"""The default method on units, outliers and starts that break other fitters."""

import numpy as np
import pytest
from pytest import approx

from cases import gamma, leukemia, leukemia_starts, logistic, with_intercept
from mlelab import fit, fit_many, models
from mlelab.models.shared.tail_functions import mills_ratio

X10 = np.arange(1.0, 11)
Y10 = np.array([0, 0, 0, 1, 0, 1, 0, 1, 1, 1])
INTERCEPT = -3.7218816847
SLOPE = 0.6767057609
CLOSE = 1000 + np.arange(10) / 10


@pytest.mark.parametrize(
    ("unit", "origin"),
    [(1, 0), (1e-9, 0), (1e9, 0), (1, 1e6), (1e-200, 0), (1e200, 0), (1, 1e11)],
)
def test_a_logistic_fit_follows_a_change_of_units(unit, origin):
    result = fit(models.Logistic(with_intercept(x=X10 * unit + origin), Y10))
    assert result.converged
    right = [INTERCEPT - SLOPE * origin, SLOPE]
    assert result.estimate * [1, unit] == approx(right, rel=1e-8)
    assert result.se[1] * unit == approx(0.3979048793, rel=1e-7)
    if origin == 0:
        assert result.se[0] == approx(2.3479349088, rel=1e-7)


@pytest.mark.parametrize("outlier", [1e4, 1e9, 1e13])
def test_a_well_predicted_outlier_changes_nothing(outlier):
    result = fit(models.Logistic(with_intercept(x=[*X10, outlier]), [*Y10, 1]))
    assert result.estimate == approx([INTERCEPT, SLOPE], rel=1e-7)


def test_far_starts():
    far = fit(logistic(), [100, 100])
    assert far.estimate == approx([-0.791123803, 1.822524104], abs=1e-8)
    runs = fit_many(leukemia(), [[0, 2], [10, 10], *leukemia_starts()])
    assert runs.converged.all()
    assert not runs.restarted.any()
    assert np.abs(runs.estimate - [8.4774976534, -1.1092979151]).max() < 2e-7
    assert np.abs(runs.se / [1.711234398, 0.413576271] - 1).max() < 1e-6


@pytest.mark.parametrize("start", [[-1, -1], [0, 0], [1e300, 1e-300]])
def test_an_unusable_start_is_replaced_and_the_result_says_so(start):
    result = fit(gamma(), start)
    assert result.estimate == approx([11.5082075903, 15.8780318163])
    assert "own start" in result.message
    assert list(result.history.theta[0]) == start
    assert len(result.history) == result.iterations + 1


def test_a_shifted_predictor():
    result = fit(leukemia(50_000))
    assert result.estimate[1] == approx(-1.1092979151, rel=1e-8)
    assert result.se[1] == approx(0.413576271, rel=1e-8)


FEW_FAILURES = models.Weibull([2, 5, 9] + [10] * 500, [1] * 3 + [0] * 500)


@pytest.mark.parametrize(
    ("model", "expected", "tolerance"),
    [
        (models.Weibull(CLOSE), (3860.461755, 1000.59288), 1e-8),
        (FEW_FAILURES, (1.247736399, 604.9217311), 1e-8),
        (models.Gamma(CLOSE), (1.21321e7, 8.24629e-5), 1e-5),
        (models.Gamma([1e-12, 1e-7, 1e-3, 0.2, 4]), (0.0830430026, 10.11764982), 1e-8),
    ],
)
def test_extreme_shapes(model, expected, tolerance):
    result = fit(model)
    assert result.converged
    assert result.estimate == approx(expected, rel=tolerance)


@pytest.mark.parametrize("unit", [1e-9, 1e9, 1e-200, 1e200])
def test_gamma_in_other_units(unit):
    result = fit(gamma(unit))
    assert result.estimate[0] == approx(11.5082075903, rel=1e-7)
    assert result.se / [1, unit] == approx([1.188071603, 1.754706695], rel=1e-7)


@pytest.mark.parametrize("family", [models.Gamma, models.Weibull, models.Exponential])
@pytest.mark.parametrize("method", ["auto", "em"])
def test_a_unit_censored_at_time_zero_changes_nothing(family, method):
    with_zero = fit(family([0, *X10], [0, *Y10]), method=method)
    assert with_zero.estimate == approx(fit(family(X10, Y10)).estimate, rel=1e-4)


def test_far_tails():
    assert models.Logistic([[1000]], [0]).loglik([1]) == -1000
    assert models.Gamma([800], [0]).loglik([2, 1]) == approx(-793.314139053, abs=1e-8)
    assert np.isfinite(models.Gamma([1, 2, 800], [1, 1, 0]).em_step([2, 1])).all()
    assert mills_ratio(40) == approx(40.0249688472, abs=1e-9)
    censored = models.CensoredRegression([[1]], [40], [0], sigma=1)
    assert censored.em_step([0]) == approx([40.0249688472])
    coins = models.BinomialMixture([500, 4500, 2500], 5000)
    assert coins.responsibilities([0.1, 0.9]) == approx([1, 0, 0.5])


@pytest.mark.parametrize("outlier", [1, 17], ids=["outside the pilot", "inside it"])
@pytest.mark.parametrize("rows", [20_000, 200_000])
def test_an_outlier_in_x_does_not_overflow_the_start(rows, outlier):
    rng = np.random.default_rng(0)
    x = rng.normal(size=rows)
    time = rng.exponential(np.exp(20 * x))
    x[outlier] = -np.sqrt(rows)
    time[outlier] = 1
    result = fit(models.ExponentialRegression(with_intercept(x=x), time))
    assert result.converged
    # The likelihood equations: time / mean averages 1, and is uncorrelated with x.
    excess = time / np.exp(result.estimate[0] + result.estimate[1] * x) - 1
    assert [excess.mean(), (excess * x).mean()] == approx([0, 0], abs=1e-8)


def test_an_outlier_in_x_does_not_overflow_the_start_without_an_intercept():
    rng = np.random.default_rng(0)
    x = rng.normal(5, size=20_000)
    time = rng.exponential(1e9, size=20_000)
    x[1] = -300
    time[1] = 1
    model = models.ExponentialRegression(x, time)
    assert np.isfinite(model.loglik(model.start()))
    result = fit(model)
    assert result.converged
    ratio = time / np.exp(result.estimate[0] * x)
    assert x @ ratio == approx(x.sum(), rel=1e-6)
