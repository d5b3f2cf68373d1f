"""Data with no MLE, for which `fit` must raise a `DataError` that names the cause."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from cases import with_intercept
from mlelab import DataError, fit, models

X10 = np.arange(1.0, 11)
Y10 = np.array([0, 0, 0, 1, 0, 1, 0, 1, 1, 1])
REGRESSIONS = [models.Logistic, models.ExponentialRegression, models.CensoredRegression]


@pytest.mark.parametrize(
    "options", [{}, {"start": [0, 50]}, {"method": "newton"}, {"method": "bfgs"}]
)
def test_separation_names_the_column(options):
    x = np.arange(1, 9)
    with pytest.raises(DataError, match=r"separation: 'dose' predicts"):
        fit(models.Logistic(with_intercept(dose=x), x > 4), **options)


def test_separation_is_found_from_far_out_on_a_flat_stretch():
    model = models.Logistic([-1, -1, 1, 1], [0, 0, 1, 1])
    with pytest.raises(DataError, match="separation"):
        fit(model, [300], method="gradient", step=1)


@pytest.mark.parametrize("n", [40, 60_000])
def test_quasi_separation_names_only_the_rare_column(n):
    rng = np.random.default_rng(0)
    y = rng.integers(2, size=n)
    y[1:4] = 1
    rare = np.zeros(n)
    rare[1:4] = 1
    with pytest.raises(DataError, match=r"separation: 'rare' predicts"):
        fit(models.Logistic(with_intercept(x=rng.normal(size=n), rare=rare), y))
    y[2] = 0
    X = with_intercept(x=rng.normal(size=n), rare=rare)
    assert fit(models.Logistic(X, y)).converged


def test_separation_by_a_combination():
    a, b, c = np.random.default_rng(0).normal(size=(3, 200))
    with pytest.raises(DataError, match=r"combination of 'a', 'b' predicts"):
        fit(models.Logistic(with_intercept(a=a * 1e9, c=c, b=b + 1e6), a > b))


def test_one_valued_response():
    with pytest.raises(DataError, match="only one value"):
        fit(models.Logistic(with_intercept(x=X10), np.ones(10)))


SMALL = X10 / 7
LARGE = np.sin(X10) * 1e6
DEPENDENT = {
    "columns 'a', 'b', 'total' are": with_intercept(
        a=SMALL, other=X10**3, b=LARGE, total=SMALL + LARGE
    ),
    "columns 'intercept', 'level' are": with_intercept(x=X10, level=np.full(10, 0.3)),
    "'empty' is zero": with_intercept(x=X10, empty=np.zeros(10)),
    r"more columns \(12\) than rows \(10\)": np.random.default_rng(0).random((10, 12)),
}


@pytest.mark.parametrize("message", DEPENDENT)
def test_dependent_columns_are_named_in_every_regression(message):
    X = DEPENDENT[message]
    for model in (
        models.Logistic(X, Y10),
        models.ExponentialRegression(X, X10),
        models.CensoredRegression(X, X10**2, Y10),
    ):
        with pytest.raises(DataError, match=message):
            fit(model)


@pytest.mark.parametrize("family", REGRESSIONS)
def test_short_floats_are_dependent_to_their_own_precision(family):
    x = np.arange(1, 13, dtype="float32")
    y = np.array([0, 1, 0, 1, 1, 0, 1, 1, 0, 0, 1, 1])
    if family is not models.Logistic:
        y += 1
    X = pd.DataFrame({"one": np.float32(1), "a": x / 7, "b": np.sin(x)})
    X["c"] = X.a + X.b
    with pytest.raises(DataError, match="columns 'a', 'b', 'c' are linearly dependent"):
        fit(family(X, y))
    with pytest.raises(DataError, match="linearly dependent"):
        fit(family(X.to_numpy(), y))
    years = np.column_stack([x**0, x + 2000, (x + 2000) ** 2])  # exact, so no doubt
    assert fit(family(years, y)).converged


@pytest.mark.parametrize("family", [models.Gamma, models.Weibull])
@pytest.mark.parametrize(
    ("time", "event", "why"),
    [
        ([3, 5, 7, 9], [0, 0, 0, 1], "no spread"),
        ([0.1] * 7, None, "no spread"),
        ([1, 2, 3], [0, 0, 0], "all rows are censored"),
    ],
)
def test_lifetimes(family, time, event, why):
    with pytest.raises(DataError, match=f"no MLE exists.*{why}"):
        fit(family(time, event))


@pytest.mark.parametrize("family", REGRESSIONS[1:])
def test_a_group_with_no_failures(family):
    arm = X10 > 7
    with pytest.raises(DataError, match=r"'arm' singles out a group.*no failures"):
        fit(family(with_intercept(age=np.cos(X10), arm=arm), X10, ~arm))


def test_rows_that_say_nothing_neither_help_nor_harm():
    X = with_intercept(x=X10)
    late = X10 > 8
    y = np.where(late, -1e12, np.sin(X10))
    with_them = fit(models.CensoredRegression(X, y, ~late))
    without = fit(models.CensoredRegression(X[:8], y[:8], np.ones(8)))
    assert with_them.estimate == approx(without.estimate)
    time = np.where(late, 0, X10)
    with pytest.raises(DataError, match="'late'"):
        fit(models.ExponentialRegression(with_intercept(late=late), time, ~late))


def test_no_spread():
    with pytest.raises(DataError, match="no spread"):
        fit(models.Normal([0.1] * 3))
    X = with_intercept(x=X10)
    line = 0.1 * X10 + 0.3
    with pytest.raises(DataError, match="no spread"):
        fit(models.CensoredRegression(X, np.minimum(line, 1.05), line < 1.05))
    assert fit(models.CensoredRegression(X, line + (X10 > 8), X10 <= 8)).converged


def test_a_line_in_short_floats_has_no_spread():
    x = np.arange(12.0)
    y = (x / 7 + 0.1).astype("float32")
    with pytest.raises(DataError, match="no spread"):
        fit(models.CensoredRegression(np.column_stack([x**0, x]), y))
