"""`models.Custom`, against independent fits and against likelihoods that have no maximum."""

import math

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import stats
from scipy.special import log_expit, log_ndtr, ndtr

from cases import KINDS, tame
from mlelab import (
    DataError,
    Stop,
    bootstrap,
    check_derivatives,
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
TIME, EVENT = np.minimum(LIFE, 1.5), 1.0 * (LIFE < 1.5)
X = np.column_stack([np.ones(100), Z])
TEN = np.arange(1.0, 11)


def probit(theta, x, y):
    return log_ndtr((2 * y - 1) * (theta[0] + theta[1] * x))


def logit(theta, X, y):
    return log_expit((2 * y - 1) * (X @ theta))


def normal(theta, x):
    return -(np.log(2 * np.pi * theta[1]) + (x - theta[0]) ** 2 / theta[1]) / 2


def weibull(theta, time, event):
    z = theta[0] * np.log(time / theta[1])
    return event * (np.log(theta[0] / time) + z) - np.exp(z)


def agree(result, estimate, se):
    assert result.converged, result.message
    assert_allclose((result.estimate - estimate) / se, 0, atol=1e-5)
    assert_allclose(result.se, se, rtol=1e-5)


def same_fit(custom, model, **options):
    exact = fit(model, **options)
    agree(fit(custom, **options), exact.estimate, exact.se)


def test_probit():
    y = [0, 0, 0, 1, 0, 1, 0, 1, 1, 1]
    result = fit(Custom(probit, [0, 0], (TEN, y), names=["a", "b"]))
    assert_allclose(result.estimate, [-2.29419681, 0.41712669], rtol=2e-8)
    theirs = sm.Probit(y, sm.add_constant(TEN)).fit(disp=0)
    assert_allclose(
        summary(result).loc[["a", "b"], ["standard error", "p"]].T, [theirs.bse, theirs.pvalues], 1e-5
    )


@pytest.mark.parametrize("level", [1, 1e6])
def test_poisson_with_a_data_frame(level):
    table = pd.DataFrame({"x": Z, "k": np.random.default_rng(1).poisson(level * np.exp(Z / 2))})
    model = Custom(
        lambda b, t: stats.poisson.logpmf(t.k, np.exp(b[0] + b[1] * t.x)), [np.log(level), 0], table
    )
    for information, kind in ("observed", "nonrobust"), ("sandwich", "HC0"):
        theirs = sm.GLM(table.k.to_numpy(), X, sm.families.Poisson()).fit(tol=1e-12, cov_type=kind)
        agree(fit(model, information=information), theirs.params, theirs.bse)


def test_weibull_regression():
    """For a given shape k, time^k is exponential: the built-in regression then gives the whole profile."""
    from scipy.optimize import minimize_scalar

    def inner(k):
        return fit(models.ExponentialRegression(X, TIME**k, EVENT))

    def profile(k):
        return inner(k).loglik + EVENT @ np.log(k * TIME ** (k - 1))

    model = Custom(
        lambda t: weibull([t[2], np.exp(X @ t[:2])], TIME, EVENT), [0, 0, 1], bounds=[None, "real", (0, None)]
    )
    result, k = fit(model), minimize_scalar(lambda k: -profile(k), (1, 2)).x
    assert_allclose(result.estimate, [*inner(k).estimate / k, k], rtol=1e-6)
    assert_allclose(
        result.se[2] ** -2, (2 * profile(k) - profile(k + 1e-3) - profile(k - 1e-3)) / 1e-6, rtol=1e-5
    )
    assert_allclose([profile(end) for end in profile_interval(model)[2]], result.loglik - 1.9207294)


def test_interval_censoring():
    def loglik(theta, low, high):
        return np.log(np.exp(-((low / theta[1]) ** theta[0])) - np.exp(-((high / theta[1]) ** theta[0])))

    low = np.floor(2 * TIME) / 2
    high = np.where(EVENT, low + 0.5, np.inf)
    data = stats.CensoredData(interval=np.column_stack([low, high]))
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert_allclose(
        fit(Custom(loglik, [1, 1], (low, high), bounds="positive")).estimate, [shape, scale], 1e-4
    )


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize("origin", [0, 1e6])
def test_units_and_origins_do_not_matter(unit, origin):
    x = (Z + origin) * unit
    design = np.column_stack([np.ones(100), x])
    same_fit(Custom(logit, [0, 0], (design, Y)), models.Logistic(design, Y))
    same_fit(Custom(normal, [0, 1], x, bounds=["real", "positive"]), models.Normal(x))
    same_fit(
        Custom(weibull, [1, 1], (TIME * unit, EVENT), bounds="positive"), models.Weibull(TIME * unit, EVENT)
    )


def test_a_quadratic_in_the_year():
    design = (2000 + 5 * Z[:, None]) ** np.arange(3)
    same_fit(Custom(logit, [0, 0, 0], (design, Y)), models.Logistic(design, Y), information="sandwich")


@pytest.mark.parametrize("bounds", [None, [(None, 7), (0.1, 9)], [(-5, None), (0.2, np.inf)]])
def test_bounds_change_nothing_inside_them(bounds):
    custom, exact = Custom(normal, [0, 1], Z, bounds=bounds), models.Normal(Z)
    same_fit(custom, exact)
    for part in ("loglik", "score", "information"):
        points = [[0.5, 2], [-1, 0.4]]
        assert_allclose(getattr(custom, part)(points), getattr(exact, part)(points), rtol=1e-5)
    assert custom.loglik([0, -1]) == -np.inf


def test_a_bound_that_binds_is_reported():
    assert fit(Custom(normal, [0, 3], Z, bounds=[None, (2, 5)])).status == "boundary"


def test_a_function_may_refuse_a_point():
    result = fit(Custom(lambda t, x, k: k * math.log(t[0]) - t[0] * x, 100, (LIFE, 1)))
    agree(result, 1 / LIFE.mean(), 0.1 / LIFE.mean())


@pytest.mark.parametrize("counts", [[1, 2, 4, 3, 0, 89], [1, 2, 4, 3, 1, 10**9], [10**9] * 6])
def test_counts(counts):
    data = [40, 75, 120, 160, 200, 200], [1, 1, 1, 1, 1, 0]
    custom = Custom(weibull, [1, 100], data, bounds="positive", counts=counts)
    same_fit(custom, models.Weibull(*data, counts=counts), information="sandwich")


@pytest.mark.parametrize("method", ["newton", "gradient", "bfgs", "sgd"])
def test_textbook_methods_take_the_same_path(method):
    options = {"method": method, "max_iterations": 4, "stop": Stop(parameters=None, loglik=None, score=None)}
    custom, exact = (
        fit_many(model, [[0, 0], [1, 0.5]], **options)
        for model in (Custom(logit, [0, 0], (X, Y)), models.Logistic(X, Y))
    )
    assert_allclose(custom[1].history.theta, exact[1].history.theta, rtol=1e-5)
    assert_allclose(custom[0].history.loglik, exact[0].history.loglik, rtol=1e-6)


def test_the_bootstrap_of_a_closure():
    x = np.sort(LIFE[:30])  # sorted, so that both models draw the same rows
    custom = bootstrap(Custom(lambda t: -np.log(t[0]) - x / t[0], 1, bounds="positive"), 100)
    exact = bootstrap(models.Exponential(x), 100)
    for kind in ("percentile", "basic", "bca", "studentised"):
        assert_allclose(custom.interval(kind, 0.8), exact.interval(kind, 0.8), rtol=1e-5)


def test_resamples_with_no_maximum_are_counted():
    y = np.array([0, 0, 0, 1, 0, 1, 0, 1, 1, 1])
    with pytest.warns(UserWarning, match="resamples failed"):
        result = bootstrap(Custom(probit, [0, 0], (TEN, y)), 12)
    assert np.abs(result.estimates).max() < 20


@pytest.mark.slow
def test_plots():
    from mlelab.present import Plane
    from mlelab.tools.present.figures import plots

    model = Custom(logit, [0, 0], (X, Y), names=["a", "b"])
    plane, run = Plane(model), fit(model, method="newton")
    assert plane.show(run).axes[0].get_xlabel() == "a"
    assert plane.maps({"Newton": fit_many(model, plane.grid(3), method="newton")}).axes
    assert plots.traces(model, {"Newton": run}).axes


def mixture(theta, x):
    return np.logaddexp(normal(theta[:2], x), normal(theta[2:], x))


NO_MAXIMUM = {
    "separated": (probit, [0, 0], (TEN, 1.0 * (TEN > 5))),
    "tied at the cut": (probit, [0, 0], (np.append(TEN, 5), np.append(TEN > 5, 1))),
    "one group, rounded": (
        lambda t, x, y: np.log(ndtr((2 * y - 1) * (t[0] + t[1] * x))),
        [0, 0],
        (Z > 1, Y + (Z > 1) > 0),
    ),
    "all censored": (weibull, [1, 1], (TIME, 0)),
    "a power-law tail": (lambda t: -TIME / t[0], [1], ()),
    "a sum": (lambda t: -((Z + 5 - t[0] - t[1]) ** 2), [1, 2], ()),
    "a product": (lambda t: -((Z + 5 - t[0] * t[1]) ** 2), [1, 2], ()),
    "a ratio": (lambda t: probit(t[:2] / t[2], Z, Y), [0.1, 0.1, 1], ()),
    "a spike": (mixture, [9, 0.1, 0, 1], np.append(Z, 9)),
    "no spread": (normal, [1, 1], np.full(5, 3.0)),
    "flat": (lambda t: 0 * Z, [1, 2], ()),
    "unused": (lambda t: -((Z + 5 - t[0]) ** 2), [1, 2], ()),
    "an inflection": (lambda t: (t[0] - 2) ** 3 + 0 * Z, [1], ()),
}


@pytest.mark.slow
@pytest.mark.parametrize("case", NO_MAXIMUM)
def test_no_maximum_is_never_converged(case):
    loglik, start, data = NO_MAXIMUM[case]
    for bounds in [None] + ["positive"] * (min(start) > 0):
        assert not fit(Custom(loglik, start, data, bounds=bounds)).converged


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((lambda t, x: normal(t, x).sum(), [0, 1], Z), "one total"),
        ((lambda t: normal(t, Z).sum(keepdims=True), [0, 1]), "one total"),
        ((lambda t, x: x[:, None] - x, [0], Z), r"shape \(100, 100\)"),
        ((lambda t: None, [0]), "`return` missing"),
        ((normal, [0, -1], Z), "nan in row 1.*finite at the start"),
        ((normal, [0, 1], [1, np.nan]), "nan in row 2"),
        ((normal, [0, np.nan], Z), "start must be"),
        ((normal, [0, 1], Z, ["a"]), "1 names"),
        ((normal, [0, 1], Z, None, ["real"]), "one entry for each"),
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


@pytest.mark.parametrize("kind", KINDS)
def test_the_checker_passes_right_derivatives_and_fails_wrong_ones(kind):
    model = tame(kind)[0]
    theta = 0.8 * fit(model).estimate
    assert max(check_derivatives(model, theta).values()) < 1e-5
    errors = check_derivatives(model, theta, score=lambda t: 1.01 * model.score(t))
    assert errors["score"] > 1e-3 > errors["information"]
