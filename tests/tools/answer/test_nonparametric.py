"""Survival curves that assume no law, against independent ones."""

import numpy as np
import pytest
from scipy.optimize import isotonic_regression
from statsmodels.duration.survfunc import SurvfuncRight

from mlelab.tools.answer.nonparametric import kaplan_meier, turnbull


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_kaplan_meier_with_late_entry_agrees_with_statsmodels(rng):
    entry = rng.uniform(0, 2, 80) * (rng.random(80) < 0.5)
    time = entry + rng.exponential(1, 80)
    event = (rng.random(80) < 0.7).astype(float)
    theirs = SurvfuncRight(time, event, entry=entry)
    ages, shares = kaplan_meier(time, event, np.ones(80), entry)
    at_failures = np.isin(ages, theirs.surv_times)
    np.testing.assert_allclose(shares[at_failures], theirs.surv_prob)


def test_a_lone_early_failure_does_not_end_the_curve(rng):
    entry = np.append(1, rng.uniform(5, 6, 60))
    time = np.append(2, 6 + rng.exponential(1, 60))
    ages, shares = kaplan_meier(time, np.ones(61), np.ones(61), entry)
    assert 5 < ages[0] < 6
    assert shares[30] == pytest.approx(0.5)


def test_turnbull_is_kaplan_meier_where_there_are_no_intervals(rng):
    time = np.ceil(rng.exponential(5, 60))
    event = (rng.random(60) < 0.7).astype(float)
    counts = rng.integers(1, 4, 60).astype(float)
    ours = turnbull(time, event, counts, np.full(60, np.inf))
    np.testing.assert_allclose(ours, kaplan_meier(time, event, counts), atol=1e-5)


def test_turnbull_on_single_inspections_is_the_isotonic_regression():
    ages = np.arange(1.0, 7)
    failed = np.array([1, 5, 3, 9, 8, 15])
    time = np.append(np.zeros(6), ages)
    upper = np.append(ages, np.full(6, np.inf))
    counts = np.append(failed, 20 - failed)
    _, shares = turnbull(time, np.repeat([1, 0], 6), counts, upper)
    expected = 1 - isotonic_regression(failed / 20).x
    np.testing.assert_allclose(shares[1:], expected, atol=1e-4)


def test_turnbull_on_many_intervals_finds_the_true_curve(rng):
    lives = rng.weibull(2, 20_000)
    first_inspection = rng.uniform(0, 0.3, len(lives))
    upper = first_inspection + 0.3 * np.ceil((lives - first_inspection) / 0.3)
    ones = np.ones(len(lives))
    ages, shares = turnbull(np.maximum(upper - 0.3, 0), ones, ones, upper)
    np.testing.assert_allclose(shares, np.exp(-(ages**2)), atol=0.04)
