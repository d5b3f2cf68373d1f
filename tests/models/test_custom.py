"""`models.Custom`: its arguments, and its fits against independent ones."""

import math

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import optimize, stats

from likelihoods import DROP, logit, probit, unit_normal, weibull
from mlelab import (
    DataError,
    Stop,
    bootstrap,
    fit,
    fit_many,
    models,
    profile_interval,
    summary,
)
from mlelab.models import Custom

RNG = np.random.default_rng(0)
Z = RNG.normal(size=100)
Y = 1.0 * (RNG.logistic(size=100) < Z + 0.3)
LIFE = RNG.weibull(1.5, 100) * np.exp(Z / 2)
TIME = np.minimum(LIFE, 1.5)
EVENT = 1.0 * (LIFE < 1.5)
X = np.column_stack([np.ones(100), Z])
TEN = np.arange(1.0, 11)
TEN_OUTCOMES = [0, 0, 0, 1, 0, 1, 0, 1, 1, 1]


def normal(theta, x):
    """With the parameters and the constant of `models.Normal`."""
    mean, variance = theta
    return -(np.log(2 * np.pi * variance) + (x - mean) ** 2 / variance) / 2


def assert_agrees(result, estimate, se):
    assert result.converged, result.message
    assert_allclose((result.estimate - estimate) / se, 0, atol=1e-5)
    assert_allclose(result.se, se, rtol=1e-5)


def assert_same_fit(custom, model, **options):
    exact = fit(model, **options)
    assert_agrees(fit(custom, **options), exact.estimate, exact.se)


def test_probit():
    result = fit(Custom(probit, [0, 0], (TEN, TEN_OUTCOMES), names=["a", "b"]))
    assert_allclose(result.estimate, [-2.29419681, 0.41712669], rtol=2e-8)
    theirs = sm.Probit(TEN_OUTCOMES, sm.add_constant(TEN)).fit(disp=0)
    ours = summary(result).loc[["a", "b"]]
    assert_allclose(ours["standard error"], theirs.bse, rtol=1e-5)
    assert_allclose(ours["p"], theirs.pvalues, rtol=1e-5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("level", [1, 1e6])
@pytest.mark.parametrize("information", ["observed", "sandwich"])
def test_poisson_with_a_data_frame(level, information):
    def loglik(beta, table):
        return stats.poisson.logpmf(table.k, np.exp(beta[0] + beta[1] * table.x))

    k = np.random.default_rng(1).poisson(level * np.exp(Z / 2))
    model = Custom(loglik, [np.log(level), 0], pd.DataFrame({"x": Z, "k": k}))
    kind = "HC0" if information == "sandwich" else "nonrobust"
    theirs = sm.GLM(k, X, sm.families.Poisson()).fit(tol=1e-12, cov_type=kind)
    assert_agrees(fit(model, information=information), theirs.params, theirs.bse)


def test_weibull_regression():
    """For a given shape k, time^k is exponential, which gives the whole profile."""

    def inner(k):
        return fit(models.ExponentialRegression(X, TIME**k, EVENT))

    def profile(k):
        return inner(k).loglik + EVENT @ np.log(k * TIME ** (k - 1))

    def loglik(theta):
        return weibull([theta[2], np.exp(X @ theta[:2])], TIME, EVENT)

    model = Custom(loglik, [0, 0, 1], bounds=[None, "real", (0, None)])
    result = fit(model)
    k = optimize.minimize_scalar(lambda k: -profile(k), (1, 2)).x
    assert_allclose(result.estimate, [*inner(k).estimate / k, k], rtol=1e-6)
    curvature = (2 * profile(k) - profile(k + 1e-3) - profile(k - 1e-3)) / 1e-6
    assert_allclose(result.se[2] ** -2, curvature, rtol=1e-5)
    at_limits = [profile(limit) for limit in profile_interval(model)[2]]
    assert_allclose(at_limits, result.loglik - DROP)


def test_interval_censoring():
    def loglik(theta, low, high):
        shape, scale = theta
        reached_low = np.exp(-((low / scale) ** shape))
        return np.log(reached_low - np.exp(-((high / scale) ** shape)))

    low = np.floor(2 * TIME) / 2
    high = np.where(EVENT, low + 0.5, np.inf)
    data = stats.CensoredData(interval=np.column_stack([low, high]))
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    result = fit(Custom(loglik, [1, 1], (low, high), bounds="positive"))
    assert_allclose(result.estimate, [shape, scale], rtol=1e-4)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize("origin", [0, 1e6])
def test_units_and_origins_do_not_matter(unit, origin):
    x = (Z + origin) * unit
    design = np.column_stack([np.ones(100), x])
    assert_same_fit(Custom(logit, [0, 0], (design, Y)), models.Logistic(design, Y))
    custom = Custom(normal, [0, 1], x, bounds=["real", "positive"])
    assert_same_fit(custom, models.Normal(x))
    custom = Custom(weibull, [1, 1], (TIME * unit, EVENT), bounds="positive")
    assert_same_fit(custom, models.Weibull(TIME * unit, EVENT))


def test_a_quadratic_in_the_year():
    design = (2000 + 5 * Z[:, None]) ** np.arange(3)
    custom = Custom(logit, [0, 0, 0], (design, Y))
    assert_same_fit(custom, models.Logistic(design, Y), information="sandwich")


@pytest.mark.parametrize(("size", "most"), [(5, 100), (15, 460), (30, 1400)])
def test_a_regular_fit_takes_few_evaluations_and_is_accurate(size, most):
    """The limits are a little under what Minuit needs."""
    rng = np.random.default_rng(size)
    design = rng.normal(size=(10_000, size)) + rng.normal(size=(10_000, 1)) / 2
    y = rng.logistic(size=10_000) < design @ rng.normal(size=size) / np.sqrt(size)
    calls = []

    def loglik(theta):
        calls.append(theta)
        return logit(theta, design, y)

    assert_same_fit(Custom(loglik, np.zeros(size)), models.Logistic(design, y))
    assert len(calls) <= most


@pytest.mark.parametrize(
    "bounds",
    [
        None,
        [(None, 7), (0.1, 9)],
        [(-5, None), (0.2, np.inf)],
        [(-1e20, 1e20), (0, 1e20)],
        [(-1e308, 1e308), (1e-30, 1e308)],
        {"variance": "positive"},
        optimize.Bounds([-np.inf, 0], [9, 9]),
        optimize.Bounds(-9, 9),
    ],
)
def test_bounds_change_nothing_inside_them(bounds):
    exact = models.Normal(Z)
    custom = Custom(normal, [0, 1], Z, exact.names, bounds)
    assert_same_fit(custom, exact)
    thetas = [[0.5, 2], [-1, 0.4]]
    assert_allclose(custom.loglik(thetas), exact.loglik(thetas), rtol=1e-5)
    assert_allclose(custom.score(thetas), exact.score(thetas), rtol=1e-5)
    assert_allclose(custom.information(thetas), exact.information(thetas), rtol=1e-5)
    assert custom.loglik([0, -1]) == -np.inf


def raises_out_of_range(theta, x):
    return -math.log(theta[0]) - x / theta[0]


def penalises(theta, x):
    return -1e20 if theta[0] <= 0 else raises_out_of_range(theta, x)


def penalises_each_row(theta, x):
    return np.full(len(x), -1e10) if theta[0] <= 0 else raises_out_of_range(theta, x)


@pytest.mark.parametrize("loglik", [raises_out_of_range, penalises, penalises_each_row])
@pytest.mark.parametrize("x", [np.array([0.01, 0.02, 0.03]), LIFE])
def test_a_function_may_refuse_a_theta(loglik, x):
    model = Custom(loglik, 100, x)
    assert_same_fit(model, models.Exponential(x))
    exact = profile_interval(models.Exponential(x))
    assert_allclose(profile_interval(model), exact, rtol=1e-6)


def test_an_argument_may_be_one_number():
    def loglik(theta, x, k):
        return k * math.log(theta[0]) - theta[0] * x

    result = fit(Custom(loglik, 100, (LIFE, 1)))
    assert_agrees(result, 1 / LIFE.mean(), 0.1 / LIFE.mean())


def test_a_function_may_reuse_its_result_and_change_theta():
    out = np.empty(100)

    def loglik(theta):
        out[:] = normal(theta, Z)
        theta *= 2
        return out

    custom = Custom(loglik, [1, 1], bounds=["real", "positive"])
    assert_same_fit(custom, models.Normal(Z), information="sandwich")


def test_there_may_be_fewer_terms_than_rows():
    def autoregression(theta, y):
        return -0.5 * (y[1:] - theta[0] * y[:-1]) ** 2

    model = Custom(autoregression, [0], data=[1, 2, 1, 3, 2])
    assert model.n == 4
    assert_agrees(fit(model), 13 / 15, 15**-0.5)


def test_a_list_of_lists_is_what_the_function_asks_for():
    def of_rows(theta, table):
        return unit_normal(theta, table).sum(axis=1)

    def of_columns(theta, a, b):
        return unit_normal(theta, a) + unit_normal(theta, b)

    def of_groups(theta, groups):
        return [unit_normal(theta, np.array(group)).sum() for group in groups]

    for loglik, data in [
        (of_rows, [[1, 2], [3, 4], [5, 9]]),
        (of_columns, [[1, 3, 5], [2, 4, 9]]),
        (of_groups, [[1], [2, 3], [4, 5, 9]]),
    ]:
        assert_agrees(fit(Custom(loglik, [0], data)), 4, 6**-0.5)


@pytest.mark.parametrize("rows", [20, 500, 20_000])
def test_arithmetic_in_float32(rows):
    def loglik(theta, x):
        return normal(theta.astype("float32"), x)

    x = np.random.default_rng(3).normal(10, 2, rows).astype("float32")
    result = fit(Custom(loglik, [9, 1], x, bounds=["real", "positive"]))
    exact = fit(models.Normal(x))
    assert result.converged
    assert_allclose((result.estimate - exact.estimate) / exact.se, 0, atol=2e-3)
    assert_allclose(result.se, exact.se, rtol=1e-3)


@pytest.mark.parametrize(
    "counts", [[1, 2, 4, 3, 0, 89], [1, 2, 4, 3, 1, 10**9], [10**9] * 6]
)
def test_counts(counts):
    data = ([40, 75, 120, 160, 200, 200], [1, 1, 1, 1, 1, 0])
    custom = Custom(weibull, [1, 100], data, bounds="positive", counts=counts)
    exact = models.Weibull(*data, counts=counts)
    assert_same_fit(custom, exact, information="sandwich")


@pytest.mark.parametrize("method", ["newton", "gradient", "bfgs", "sgd"])
def test_textbook_methods_take_the_same_path(method):
    no_rule = Stop(parameters=None, loglik=None, score=None)
    options = {"method": method, "max_iterations": 4, "stop": no_rule}
    starts = [[0, 0], [1, 0.5]]
    custom = fit_many(Custom(logit, [0, 0], (X, Y)), starts, **options)
    exact = fit_many(models.Logistic(X, Y), starts, **options)
    assert_allclose(custom[1].history.theta, exact[1].history.theta, rtol=1e-5)
    assert_allclose(custom[0].history.loglik, exact[0].history.loglik, rtol=1e-6)


@pytest.mark.parametrize("limit", [1, 2, 3])
def test_the_default_method_keeps_to_a_limit(limit):
    run = fit(Custom(logit, [3, -3], (X, Y)), max_iterations=limit)
    assert (run.status, run.iterations) == ("iteration limit", limit)
    assert len(run.history) == limit + 1


def test_the_bootstrap_of_a_closure():
    x = np.sort(LIFE[:30])  # sorted, so that both models draw the same rows
    model = Custom(lambda t: -np.log(t[0]) - x / t[0], 1, bounds="positive")
    custom = bootstrap(model, 100)
    exact = bootstrap(models.Exponential(x), 100)
    for kind in ("percentile", "basic", "bca", "studentised"):
        limits = exact.interval(kind, 0.8)
        assert_allclose(custom.interval(kind, 0.8), limits, rtol=1e-5)


def test_resamples_with_no_maximum_are_counted():
    with pytest.warns(UserWarning, match="resamples failed"):
        result = bootstrap(Custom(probit, [0, 0], (TEN, TEN_OUTCOMES)), 12)
    assert np.abs(result.estimates).max() < 20


@pytest.mark.slow
def test_plots():
    from mlelab.present import Plane
    from mlelab.tools.present.figures import plots

    model = Custom(logit, [0, 0], (X, Y), names=["a", "b"])
    plane = Plane(model)
    run = fit(model, method="newton")
    assert plane.show(run).axes[0].get_xlabel() == "a"
    assert plane.maps({"Newton": fit_many(model, plane.grid(3), method="newton")}).axes
    assert plots.traces(model, {"Newton": run}).axes


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((lambda t, x: normal(t, x).sum(), [0, 1], Z), "one total"),
        ((lambda t: normal(t, Z).sum(keepdims=True), [0, 1]), "one total"),
        ((lambda t, x: x[:, None] - x, [0], Z), r"shape \(100, 100\)"),
        ((lambda t: None, [0]), "`return` missing"),
        ((lambda mean, sd, x: x, [0, 1], Z), r"takes \(mean, sd, x\)"),
        ((normal, [0, 1]), "theta and 0 more"),
        ((normal, [0, -1], Z), "nan in row 1.*finite at the start"),
        ((normal, [0, 1], [1, np.nan]), "nan in row 2"),
        ((normal, [0, np.nan], Z), "start must be"),
        ((normal, {"mean": 0, "variance": 1}, Z), "not a dict"),
        ((normal, [0, 1], Z, ["a"]), "1 names"),
        ((normal, [0, 1], Z, None, ["real"]), "one entry for each"),
        ((normal, [0, 1], Z, None, 0), "one entry for each"),
        ((normal, [0, 1], Z, None, (0, 1)), "got 0"),
        ((normal, [0, 1], Z, None, {"sd": "positive"}), "no parameter 'sd'"),
        ((normal, [0, 1], Z, None, ["real", "big"]), "got 'big'"),
        ((normal, [0, 1], Z, None, "positive"), "strictly inside"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        Custom(*arguments)


def test_indexes_must_agree():
    with pytest.raises(DataError, match="indexes"):
        Custom(probit, [0, 0], (pd.Series(Z).sort_values(), pd.Series(Y)))
