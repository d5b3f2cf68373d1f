"""`Weibull` and `WeibullRegression`, with every kind of censoring and late entry."""

import mpmath as mp
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.tools.numdiff import approx_fprime, approx_hess3

from cases import with_intercept
from mlelab import DataError, bootstrap, fit, fit_many, profile_interval
from mlelab.models import ExponentialRegression, Weibull, WeibullRegression

INF = np.inf


def records(kind, rows=300, late=False):
    """X, and the other arguments, for lifetimes that were recorded in this way."""
    rng = np.random.default_rng(0)
    X = with_intercept(x=rng.normal(size=rows)).to_numpy()
    entry = rng.uniform(0, 2, rows) if late else np.zeros(rows)
    scale = np.exp(X @ [1.5, 0.3])
    life = scale * ((entry / scale) ** 2 + rng.exponential(size=rows)) ** 0.5
    last_look = entry + rng.integers(2, 9, rows)
    inspected_daily = (np.maximum(np.floor(life), entry), np.ceil(life))
    limits = {
        "exact": (life, life),
        "inspected once": (0, last_look),
        "schedule": inspected_daily,
        "mixed": np.where(rng.random(rows) < 0.4, life, inspected_daily),
    }
    lower, upper = limits[kind]
    failed = life <= last_look
    time = np.where(failed, lower, last_look)
    return X, {"time": time, "upper": np.where(failed, upper, INF), "entry": entry}


def scipy_logliks(shape, scale, time, upper, entry):
    law = stats.weibull_min(shape, scale=scale)
    between = law.sf(np.maximum(time, entry)) - law.sf(upper)
    return np.log(np.where(time == upper, law.pdf(time), between)) - law.logsf(entry)


def test_regression_matches_survreg():
    volts = np.repeat([200, 250, 300, 350], [3, 3, 3, 2])
    time = [950, 1040, 1100, 700, 790, 830, 520, 560, 610, 400, 430]
    result = fit(WeibullRegression(with_intercept(volts=volts), time))
    assert_allclose(result.estimate, [8.206603, -0.006149007, 19.09791], rtol=1e-6)
    assert_allclose(result.se[:2], [0.08973223, 0.000328414], rtol=1e-6)


def test_an_inspection_table_matches_survreg():
    months = np.arange(6, 49, 6)
    failed = np.array([0, 2, 3, 6, 9, 12, 15, 17])
    time = [0] * 8 + [*months]
    model = Weibull(time, upper=[*months] + [INF] * 8, counts=[*failed, *20 - failed])
    assert_allclose(fit(model).estimate, [2.394409, 36.90031], rtol=1e-6)


@pytest.mark.parametrize("none", [None, np.nan, INF, pd.NA])
@pytest.mark.parametrize("event", [None, [1] * 6 + [0] * 2])
def test_intervals_match_survreg(none, event):
    upper = [2, 4, 4, 6, 8, 8, none, none]
    model = Weibull([0, 2, 2, 4, 6, 6, 8, 10], event, upper=upper)
    assert_allclose(fit(model).estimate, [1.489287, 7.127073], rtol=1e-6)


def test_late_entry_matches_r():
    entry = [0, 2, 0, 4, 10, 0, 6, 15, 0, 20]
    time = [5, 9, 12, 20, 14, 30, 11, 40, 3, 26]
    model = Weibull(time, [1, 0, 1, 1, 1, 0, 1, 1, 1, 0], entry=entry)
    assert_allclose(fit(model).estimate, [1.075061, 16.78762], rtol=1e-6)


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("kind", ["exact", "inspected once", "mixed"])
@pytest.mark.parametrize("predictors", [False, True])
def test_derivatives_and_the_fit_agree_with_scipy(kind, late, predictors):
    X, data = records(kind, late=late)
    counts = 1 + np.arange(len(X)) % 3

    def each(theta):
        if predictors:
            return scipy_logliks(theta[-1], np.exp(X @ theta[:-1]), **data)
        return scipy_logliks(*theta, **data)

    def loglik(theta):
        return counts @ each(theta)

    model = Weibull(counts=counts, **data)
    if predictors:
        model = WeibullRegression(X, counts=counts, **data)
    best = fit(model)
    theta = 1.1 * best.estimate
    scores = approx_fprime(theta, each, centered=True)
    assert_allclose(model.loglik(theta), loglik(theta), rtol=1e-11)
    assert_allclose(model.row_scores(theta), scores, atol=1e-6)
    assert_allclose(model.score(theta), counts @ scores, rtol=1e-6)
    assert_allclose(model.information(theta), -approx_hess3(theta, loglik), 1e-4, 1e-2)
    slope = approx_fprime(best.estimate, loglik, centered=True).ravel()
    assert_allclose(best.covariance @ slope, 0, atol=1e-7)
    far = fit_many(model, best.estimate * np.array([[0.01], [30]]))
    assert_allclose(far.estimate, [best.estimate] * 2, rtol=1e-6)


@pytest.mark.parametrize("width", [1e-15, 1e-8, 0.004, 3])
@pytest.mark.parametrize("age", [1e-200, 1e-9, 0.7, 30, 1e4])
def test_narrow_intervals_and_far_tails_agree_with_mpmath(age, width):
    entry = age / (1 + width)
    upper = age * (1 + width)

    def loglik(shape, scale):
        ages = map(mp.mpf, (entry, age, upper))
        first, second, third = ((t / scale) ** shape for t in ages)
        return first - second + mp.log(-mp.expm1(second - third))

    model = Weibull([age], upper=[upper], entry=[entry])
    theta = [2.5, 1.5]
    with mp.workdps(60):
        orders = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
        exact = [float(mp.diff(loglik, theta, order)) for order in orders]
    hessian = -model.information(theta)[np.triu_indices(2)]
    found = [model.loglik(theta), *model.score(theta), *hessian]
    assert_allclose(found, exact, rtol=1e-9, atol=1e-11)


@pytest.mark.parametrize(
    ("kind", "late"),
    [("exact", True), ("inspected once", True), ("schedule", False)],
)
def test_all_kinds_of_inference_agree_in_a_large_sample(kind, late):
    X, data = records(kind, rows=800, late=late)
    for model in Weibull(**data), WeibullRegression(X, **data):
        best = fit(model)
        widths = np.diff(profile_interval(model)).ravel()
        assert_allclose(widths, 3.92 * best.se, rtol=0.03)
        assert_allclose(fit(model, information="sandwich").se, best.se, rtol=0.15)
        for parametric in False, True:
            again = bootstrap(model, 200, parametric=parametric)
            assert_allclose(again.se, best.se, rtol=0.2)
            bias = again.estimates.mean(axis=0) - best.estimate
            assert (np.abs(bias) < 0.4 * best.se).all()


@pytest.mark.parametrize("kind", ["exact", "inspected once"])
def test_huge_counts_are_simulated_without_being_repeated(kind):
    X, data = records(kind, rows=20)
    model = WeibullRegression(X, counts=[10**8] * 20, **data)
    again = bootstrap(model, 100, parametric=True)
    assert_allclose(again.se, again.standard_errors.mean(axis=0), rtol=0.25)
    assert_allclose(again.estimates.mean(axis=0), again.result.estimate, rtol=1e-3)


def test_what_cannot_be_done_is_refused():
    model = Weibull(**records("mixed")[1])
    with pytest.raises(ValueError, match="cannot be simulated"):
        bootstrap(model, parametric=True)
    with pytest.raises(ValueError, match="no EM step"):
        fit(model, method="em")


@pytest.mark.parametrize(
    "arguments",
    [
        {"upper": [2, 1]},
        {"upper": [2, 3], "event": [1, 0]},
        {"entry": [0, 3]},
        {"entry": [0, 2]},
        {"entry": [0, -1]},
        {"entry": [0, None]},
    ],
)
def test_a_contradiction_is_named_by_its_row(arguments):
    with pytest.raises(DataError, match="in row 2"):
        Weibull([1, 2], **arguments)


@pytest.mark.parametrize(
    ("time", "arguments", "why"),
    [
        ([1, 2, 3], {"upper": [INF] * 3}, "all rows are censored"),
        ([0, 0, 0], {"upper": [1, 2, 3]}, "left-censored"),
        ([1, 2, 0], {"upper": [3, 4, 5]}, "no spread"),
        ([1, 2, 1], {"upper": [2, 3, 2]}, "no spread"),
        ([0, 5, 5], {"upper": [5, INF, INF]}, "no spread"),
        ([0, 0, 1, 0, 4, 4], {"upper": [1, 1, INF, 4, INF, INF]}, "does not rise"),
        ([1.1, 1.2, 1.3, 900], {"entry": [1] * 4}, "falls to 0"),
    ],
)
def test_data_with_no_maximum(time, arguments, why):
    ones = np.ones(len(time))
    for model in Weibull(time, **arguments), WeibullRegression(ones, time, **arguments):
        with pytest.raises(DataError, match=why):
            fit(model)


@pytest.mark.parametrize(
    ("x", "time", "upper", "why"),
    [
        ([0, 0, 1, 1], [1, 2, 3, 4], [1, 2, INF, INF], "'x' singles out"),
        ([0, 0, 1, 1], [1, 2, 0, 0], [1, 2, 3, 4], "'x' singles out"),
        ([1, 2, 3, 4], [2, 4, 8, 16], [2, 4, 8, 16], "no spread"),
        ([1, 2, 3, 4], [1, 3, 7, 15], [3, 5, 9, INF], "no spread"),
    ],
)
def test_predictors_that_leave_no_maximum(x, time, upper, why):
    with pytest.raises(DataError, match=why):
        fit(WeibullRegression(with_intercept(x=x), time, upper=upper))


def test_a_shape_near_zero_is_found_with_late_entry():
    # Quantiles of the true law stand for a sample, so its parameters are the answer.
    hazard = -np.log(np.linspace(0, 1, 6001)[1::2])
    time = 70 * (1 + hazard / 50) ** (1 / 0.05)
    result = fit(Weibull(time, entry=np.full(len(time), 70)))
    assert result.converged
    assert_allclose(result.estimate[0], 0.05, atol=0.01)


def test_a_column_may_be_called_shape():
    model = WeibullRegression(with_intercept(shape=[1, 2, 3]), [1, 5, 2])
    assert model.names == ("intercept", "coefficient of shape", "shape")


def test_a_shape_held_at_one_gives_the_exponential_regression():
    X, data = records("exact", late=True)
    held = fit(WeibullRegression(X, **data).fix({"shape": 1}))
    # With no memory, only the time since entry matters.
    followed = data["time"] - data["entry"]
    exponential = fit(ExponentialRegression(X, followed, data["upper"] < INF))
    assert_allclose([held.estimate, held.se], [exponential.estimate, exponential.se])


def test_holding_the_shape_rescues_data_that_cannot_show_it():
    # Three of four units had failed at the one inspection, so exp(-5 / scale) = 1 / 4.
    model = Weibull([0, 5], upper=[5, INF], counts=[3, 1])
    assert_allclose(fit(model.fix({"shape": 1})).estimate, 5 / np.log(4))


@pytest.mark.parametrize("unit", [1e-100, 1e100])
@pytest.mark.parametrize("power", [1e-4, 20])
def test_units_origins_and_extreme_shapes_change_nothing(unit, power):
    # A power of a Weibull lifetime is Weibull too.
    X, data = records("mixed", late=True)
    plain = fit(WeibullRegression(X, **data))
    ages = {name: unit * values**power for name, values in data.items()}
    dates = with_intercept(x=1e9 * (X[:, 1] + 1e5))
    result = fit(WeibullRegression(dates, **ages))
    assert result.converged
    factors = [1e9 / power, power]
    assert_allclose(result.estimate[1:] * factors, plain.estimate[1:], rtol=1e-6)
    assert_allclose(result.se[1:] * factors, plain.se[1:], rtol=1e-6)
