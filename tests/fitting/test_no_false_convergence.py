"""Likelihoods with no single maximum, which `fit` must never call converged."""

import numpy as np
import pytest
from scipy.special import betaln, ndtr

import likelihoods
from likelihoods import normal, probit, student_model, tally_model, weibull
from mlelab import fit, models, summary
from mlelab.models import Custom
from own_models import NegativeBinomial, Product

RNG = np.random.default_rng(0)
Z = RNG.normal(size=100)
Y = 1.0 * (RNG.logistic(size=100) < Z + 0.3)
TIME = np.minimum(RNG.weibull(1.5, 100) * np.exp(Z / 2), 1.5)
TEN = np.arange(1.0, 11)


def by_variance(theta, x):
    return normal([theta[0], np.sqrt(theta[1])], x)


def mixture(theta, x):
    return np.logaddexp(by_variance(theta[:2], x), by_variance(theta[2:], x))


def rounded_probit(theta, x, y):
    return np.log(ndtr((2 * y - 1) * (theta[0] + theta[1] * x)))


NO_MAXIMUM = {
    "separated": (probit, [0, 0], (TEN, 1.0 * (TEN > 5))),
    "tied at the cut": (probit, [0, 0], (np.append(TEN, 5), np.append(TEN > 5, 1))),
    "one group, rounded": (rounded_probit, [0, 0], (Z > 1, Y + (Z > 1) > 0)),
    "all censored": (weibull, [1, 1], (TIME, 0)),
    "a power-law tail": (lambda t: -TIME / t[0], [1], ()),
    "a sum": (lambda t: -((Z + 5 - t[0] - t[1]) ** 2), [1, 2], ()),
    "a short sum": (lambda t, x: -0.5 * (x - t[0] - t[1]) ** 2, [1, 1], [0, 1, 2.0]),
    "a product": (lambda t: -((Z + 5 - t[0] * t[1]) ** 2), [1, 2], ()),
    "a ratio": (lambda t: probit(t[:2] / t[2], Z, Y), [0.1, 0.1, 1], ()),
    "a spike": (mixture, [9, 0.1, 0, 1], np.append(Z, 9)),
    "no spread": (by_variance, [1, 1], np.full(5, 3.0)),
    "flat": (lambda t: 0 * Z, [1, 2], ()),
    "unused": (lambda t: -((Z + 5 - t[0]) ** 2), [1, 2], ()),
    "an inflection": (lambda t: (t[0] - 2) ** 3 + 0 * Z, [1], ()),
    "a kink": (lambda t: -np.abs(Z[:99] - t[0]), [1], ()),
}


@pytest.mark.parametrize("case", NO_MAXIMUM)
def test_no_maximum(case):
    loglik, start, data = NO_MAXIMUM[case]
    assert not fit(Custom(loglik, start, data)).converged
    if min(start) > 0:
        assert not fit(Custom(loglik, start, data, bounds="positive")).converged


@pytest.mark.parametrize("combine", [np.add, np.multiply, np.divide, np.hypot])
@pytest.mark.parametrize("bounds", [None, "positive"])
def test_parameters_that_the_data_cannot_tell_apart(combine, bounds):
    def loglik(theta, x):
        return -0.5 * (x - combine(*theta)) ** 2

    rng = np.random.default_rng(1)
    samples = [np.full(3, 2.0), rng.gamma(3, 0.01, 3), rng.gamma(3, 10, 200)]
    for x in samples:
        model = Custom(loglik, rng.uniform(0.5, 2, 2), x, bounds=bounds)
        assert not fit(model).converged


def test_a_ridge_with_exact_derivatives():
    for target in np.random.default_rng(0).gamma(3, size=20):
        assert not fit(Product(target)).converged


UNDERDISPERSED = [[20, 30, 20, 8, 2, 0], [10, 20, 15, 5, 1], [1, 4, 2], [90, 210, 70]]


@pytest.mark.parametrize("counts", UNDERDISPERSED)
@pytest.mark.parametrize("method", ["auto", "bfgs"])
def test_a_rise_to_infinity_that_ends_in_rounding_noise(counts, method):
    for model in (
        tally_model(likelihoods.negative_binomial, counts),
        tally_model(likelihoods.negative_binomial, counts, bounds=None),
        NegativeBinomial(counts),
    ):
        result = fit(model, method=method)
        assert not result.converged
        with pytest.warns(UserWarning, match="intervals .* not hold"):
            summary(result)


@pytest.mark.parametrize("unit", [0.01, 1, 100])
def test_other_families_that_rise_to_a_limiting_one(unit):
    def lomax(theta, x):
        shape, scale = theta
        return np.log(shape) + shape * np.log(scale) - (shape + 1) * np.log(x + scale)

    def beta_binomial(theta, y):
        return betaln(y + theta[0], 20 - y + theta[1]) - betaln(*theta)

    light_tailed = unit * TEN
    assert not fit(student_model(light_tailed)).converged
    assert not fit(Custom(lomax, [1, 1], light_tailed, bounds="positive")).converged
    heads = [7, 8, 8, 9, 10, 8]
    assert not fit(Custom(beta_binomial, [unit, 1], heads, bounds="positive")).converged


@pytest.mark.parametrize("method", ["auto", "newton"])
def test_the_row_that_is_nan_is_named(method):
    """Once p rounds to 1, the last row is 0 * log(0)."""
    x = np.array([-2, -1, -0.5, 0, 0.5, 1, 1.5, 2, 45])
    y = np.array([0, 0, 1, 0, 1, 0, 1, 1, 1])

    def loglik(theta):
        p = 1 / (1 + np.exp(-theta[0] - theta[1] * x))
        return y * np.log(p) + (1 - y) * np.log(1 - p)

    result = fit(Custom(loglik, [0, 0]), method=method)
    assert result.status == "diverged"
    assert "nan in row 9" in result.message


def test_a_saddle():
    coins = models.BinomialMixture([5, 9, 8, 4, 7], [10] * 5)
    assert fit(coins, [0.5, 0.5], method="em").status == "not a maximum"
    found = sorted(fit(coins, [0.5, 0.5]).estimate)
    assert found == pytest.approx([0.51958312, 0.79678907])
