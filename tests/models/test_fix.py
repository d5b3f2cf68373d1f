"""`Model.fix`."""

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from cases import KINDS, draw, leukemia, tame, with_intercept
from likelihoods import DROP, weibull
from mlelab import (
    DataError,
    bootstrap,
    check_derivatives,
    fit,
    louis_information,
    models,
    profile_interval,
    summary,
)
from own_models import NegativeBinomial

TIME = np.array([2, 5, 9, 12, 12, 7.0])
EVENT = np.array([1, 1, 1, 0, 0, 1])
WEIBULL = models.Weibull(TIME, EVENT)
CUSTOM = models.Custom(weibull, [1, 9], (TIME, EVENT), ["shape", "scale"], "positive")
SEVERAL_PARAMETERS = [kind for kind in KINDS if kind != "Exponential"]


@pytest.mark.parametrize("model", [WEIBULL, CUSTOM])
def test_a_known_shape(model):
    result = fit(model.fix({"shape": 2}))
    assert result.names == ("scale",)
    assert_allclose([*result.estimate, *result.se], [10.571187, 2.642797], rtol=1e-6)
    assert_allclose(result.loglik, model.loglik([2, *result.estimate]))


@pytest.mark.parametrize("family", [models.Weibull, models.Gamma])
def test_a_shape_of_one_gives_the_exponential(family):
    time = np.sort(np.random.default_rng(0).gamma(2, 3, 30))
    fixed = family(time).fix({"shape": 1})
    exact = models.Exponential(time)
    for information in ("observed", "sandwich"):
        ours = fit(fixed, information=information)
        assert_allclose(ours.se, fit(exact, information=information).se, rtol=1e-6)
    assert_allclose(profile_interval(fixed), profile_interval(exact), rtol=1e-6)
    theirs = bootstrap(exact, 200).interval("bca", 0.8)
    assert_allclose(bootstrap(fixed, 200).interval("bca", 0.8), theirs, rtol=1e-6)
    simulated = bootstrap(fixed, 500, parametric=True)
    assert_allclose(simulated.se, fit(exact).se, rtol=0.15)


@pytest.mark.parametrize("kind", SEVERAL_PARAMETERS)
def test_fixing_at_the_estimate_leaves_the_rest(kind):
    model, _ = tame(kind)
    free = fit(model)
    fixed = model.fix({model.names[0]: free.estimate[0]})
    result = fit(fixed)
    assert_allclose(result.estimate, free.estimate[1:], rtol=1e-6)
    information = model.information(free.estimate)[1:, 1:]
    assert_allclose(result.covariance, np.linalg.inv(information), rtol=1e-5)
    assert max(check_derivatives(fixed, 0.9 * result.estimate).values()) < 1e-5


@pytest.mark.parametrize("kind", SEVERAL_PARAMETERS)
def test_fixing_at_a_profile_limit_costs_the_cut_off(kind):
    model, _ = tame(kind)
    for limit in profile_interval(model)[-1]:
        held = fit(model.fix({model.names[-1]: limit}))
        assert_allclose(fit(model).loglik - held.loglik, DROP, rtol=1e-5)


def test_a_fixed_coefficient_is_an_offset():
    (X, y), _ = draw("Logistic", np.random.default_rng(0))
    model = models.Logistic(X, y)
    fixed = model.fix({model.names[1]: 1})
    family = sm.families.Binomial()
    theirs = sm.GLM(y, X[:, [0, 2]], family, offset=X[:, 1]).fit(tol=1e-12)
    for options in ({}, {"method": "scoring", "information": "expected"}):
        table = summary(fit(fixed, **options))
        assert_allclose(table["estimate"], theirs.params, rtol=1e-6)
        assert_allclose(table["p"], theirs.pvalues, rtol=1e-5)


def test_a_distant_origin_does_not_matter():
    near = fit(leukemia().fix({"lwbc": -1}))
    far = fit(leukemia(1e7).fix({"lwbc": -1}))
    assert_allclose(far.estimate - 1e7, near.estimate, rtol=1e-6)
    assert_allclose(far.se, near.se, rtol=1e-6)


def test_fixing_can_give_an_mle_to_data_that_had_none():
    one_failure = models.Weibull([3, 5, 7, 9], [0, 0, 0, 1]).fix({"shape": 2})
    assert_allclose(fit(one_failure).estimate, np.sqrt(9 + 25 + 49 + 81))
    assert not fit(one_failure, [1], max_iterations=1).converged
    assert_allclose(fit(models.Normal([3]).fix({"variance": 4})).se, 2)
    separated = models.Logistic(with_intercept(x=range(6)), [0, 0, 0, 1, 1, 1])
    assert_allclose(fit(separated.fix({"x": 1})).estimate, -2.5)
    with pytest.raises(DataError, match="all rows are censored"):
        fit(models.Weibull([3, 5], [0, 0]).fix({"shape": 2}))


def test_a_value_on_a_bound():
    coins = models.BinomialMixture([0, 0, 80, 40, 70], 100)
    assert_allclose(fit(coins.fix({"coin A": 0})).estimate, 190 / 300)


def test_a_subclass_and_fixing_twice():
    counts = [14, 27, 27, 18, 9]
    result = fit(NegativeBinomial(counts).fix({"size": 3}))
    assert_allclose(result.estimate, np.average(range(5), weights=counts))
    model, _ = tame("Logistic")
    a, b, _ = model.names
    at_once = fit(model.fix({b: 0.5, a: 0}))
    assert_allclose(fit(model.fix({a: 0}).fix({b: 0.5})).estimate, at_once.estimate)


def test_louis_identity_holds_but_there_is_no_em():
    fixed = models.Gamma(TIME, EVENT).fix({"shape": 2})
    assert_allclose(louis_information(fixed, [4]), fixed.information([4]), rtol=1e-6)
    with pytest.raises(ValueError, match="no EM step"):
        fit(fixed, method="em")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"shap": 1}, "no parameter 'shap': choose from 'shape', 'scale'"),
        ({"shape": -1}, "range is from 0 to inf"),
        ({"shape": np.nan}, "finite number"),
        ({"shape": "one"}, "finite number"),
        ({"shape": 1, "scale": 2}, "nothing to fit"),
        (["shape"], "needs a dict"),
    ],
)
def test_mistakes_are_named(values, message):
    with pytest.raises(ValueError, match=message):
        WEIBULL.fix(values)
