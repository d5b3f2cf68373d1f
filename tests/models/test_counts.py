"""Counts must give what the repeated rows give."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from cases import EM_KINDS, KINDS, draw, with_intercept
from mlelab import (
    DataError,
    Stop,
    bootstrap,
    fit,
    louis_information,
    models,
    profile_interval,
)
from mlelab.models.shared.simulation import kaplan_meier

TIME = [40, 75, 120, 160, 200, 200]
EVENT = [1, 1, 1, 1, 1, 0]
QTY = [1, 2, 4, 3, 1, 89]


def twins(kind, times=1, rows=80):
    """A model with counts, multiplied by `times`, and one with its rows repeated."""
    rng = np.random.default_rng(3)
    arguments = [values[:rows] for values in draw(kind, rng)[0]]
    counts = rng.integers(0, 5, rows)
    repeated = [np.repeat(values, counts, axis=0) for values in arguments]
    family = getattr(models, kind)
    return family(*arguments, counts=counts * times), family(*repeated)


def test_a_life_table_matches_survreg():
    assert_allclose(
        fit(models.Exponential(TIME, EVENT, counts=QTY)).estimate, 1740.9091
    )
    weibull = fit(models.Weibull(TIME, EVENT, counts=QTY))
    assert_allclose(weibull.estimate, [1.8070749, 655.54635])


@pytest.mark.parametrize("kind", KINDS)
def test_counts_are_repeated_rows(kind):
    counted, repeated = twins(kind)
    assert counted.n == repeated.n > counted.rows
    assert_allclose(counted.start(), repeated.start(), rtol=1e-9)
    for information in ("observed", "sandwich"):
        one = fit(counted, information=information)
        other = fit(repeated, information=information)
        assert_allclose([one.estimate, one.se], [other.estimate, other.se])
        assert_allclose(one.loglik, other.loglik)
    best = one.estimate
    assert_allclose(profile_interval(counted), profile_interval(repeated), rtol=1e-7)
    assert_allclose(counted.sampled(30).loglik(best), repeated.thinned(30).loglik(best))
    if kind in EM_KINDS:
        assert_allclose(counted.em_step(0.9 * best), repeated.em_step(0.9 * best), 1e-6)
    if kind in EM_KINDS and kind != "Weibull":
        louis = louis_information(counted, best)
        assert_allclose(louis, repeated.information(best), rtol=1e-6, atol=1e-6)


@pytest.mark.filterwarnings("ignore:a limit")
@pytest.mark.parametrize("kind", KINDS)
def test_the_bootstrap_of_counts_is_that_of_repeated_rows(kind):
    one, other = (bootstrap(model, 20, seed=2) for model in twins(kind, rows=30))
    assert_allclose(one.interval("bca", 0.5), other.interval("bca", 0.5), rtol=1e-6)


def test_sgd_draws_observations():
    never = Stop(parameters=None, loglik=None, score=None)
    options = {"method": "sgd", "max_iterations": 50, "stop": never}
    one, other = (fit(model, **options).history for model in twins("Logistic"))
    assert_allclose(one.theta, other.theta)
    huge, _ = twins("Logistic", 10**9)
    assert np.isfinite(fit(huge, **options).history.loglik).all()


@pytest.mark.parametrize("kind", KINDS)
def test_a_billion_of_each_row_only_shrinks_the_errors(kind):
    huge, small = twins(kind, 10**9)
    best = fit(small)
    methods = ["auto", "newton"]
    if kind in EM_KINDS:
        methods.append("em")
    for method in methods:
        result = fit(huge, best.estimate + best.se / 5, method=method)
        assert result.converged, (method, result.message)
        assert_allclose(result.estimate, best.estimate, rtol=1e-6)
        assert_allclose(result.se * np.sqrt(1e9), best.se, rtol=1e-6)
    wald = result.estimate[:, None] + result.se[:, None] * [-1.959964, 1.959964]
    assert_allclose((profile_interval(huge) - wald) / result.se[:, None], 0, atol=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_the_bootstraps_of_a_billion_agree_with_the_theory(kind):
    huge = twins(kind, 10**9, rows=14)[0]
    rows = bootstrap(huge, 300)
    simulated = bootstrap(huge, 300, parametric=True)
    assert_allclose(rows.se, fit(huge, information="sandwich").se, rtol=0.15)
    assert_allclose(simulated.se, simulated.standard_errors.mean(axis=0), rtol=0.15)
    bias = simulated.estimates.mean(axis=0) - rows.result.estimate
    assert (np.abs(bias) < simulated.se / 4).all()
    correction = rows.interval("bca", 0.8) - rows.interval(level=0.8)
    assert_allclose(correction / rows.se[:, None], 0, atol=0.5)


@pytest.mark.parametrize("family", [models.Exponential, models.Weibull, models.Gamma])
def test_a_few_failures_among_a_billion(family):
    model = family(TIME, EVENT, counts=[5, 10, 20, 15, 5, 10**9])
    best = fit(model)
    assert best.converged
    worlds = model.simulate(best.estimate, 400, np.random.default_rng(0))
    assert (worlds.weight.sum(axis=1) == model.n).all()
    # The number of failures is Poisson.
    assert_allclose([worlds.failures.mean(), worlds.failures.var()], 55, rtol=0.2)


def test_simulated_counts_follow_the_law_of_the_repeated_rows():
    X = with_intercept(x=[0, 0, 0, 1, 1, 1, 1])
    y = [0, 1, 2, 0, 1.5, 2, 3]
    event = [1, 1, 0, 1, 1, 0, 0]
    model = models.CensoredRegression(X, y, event, floor=0, counts=[900] * 7)
    theta = fit(model).estimate
    tallied = model.simulate(theta, 100, np.random.default_rng(1))
    singly = model.repeated().simulate(theta, 100, np.random.default_rng(1))
    assert tallied.rows < singly.rows / 10

    def totals(stack):
        columns = (stack.y, stack.side < 0, stack.y == 2, stack.y == 3)
        return [stack.total(column.astype(float)) for column in columns]

    for one, other in zip(totals(tallied), totals(singly)):
        assert stats.ks_2samp(one, other).pvalue > 1e-3


def test_a_simulation_too_large_says_what_to_do():
    rng = np.random.default_rng(0)
    time = rng.exponential(size=8000)
    model = models.Weibull(time, rng.random(8000) < 0.5, counts=np.full(8000, 10**6))
    with pytest.raises(ValueError, match="resamples rows"):
        bootstrap(model, parametric=True)


def test_a_count_of_zero_has_no_say():
    X = with_intercept(x=[1, 2, 3, 4, 5])
    with pytest.raises(DataError, match="separation"):
        fit(models.Logistic(X, [0, 0, 1, 1, 0], counts=[1, 2, 2, 1, 0]))
    with pytest.raises(DataError, match="all rows are censored"):
        fit(models.Exponential([1, 2], [1, 0], counts=[0, 5]))
    padded = models.Weibull([0, np.nan, *TIME], [1, 1, *EVENT], counts=[0, 0, *QTY])
    assert_allclose(fit(padded).estimate, [1.8070749, 655.54635])
    with pytest.raises(DataError, match="in row 3"):
        models.Weibull([0, 1, -1], counts=[0, 1, 1])


@pytest.mark.parametrize(
    "counts", [[1, -1], [1, 0.5], [1, np.nan], [0, 0], [1], [1, 1e17]]
)
def test_bad_counts_are_refused(counts):
    with pytest.raises(DataError, match="counts"):
        models.Normal([1, 2], counts=counts)


def test_thinning_keeps_a_heavy_row_and_the_light_ones():
    time = np.append(np.random.default_rng(0).uniform(0, 10, 5000), 10)
    model = models.Exponential(time, time < 10, counts=[*[2] * 5000, 10**9])
    thin = model.thinned(200)
    assert thin.rows == 200
    assert_allclose(fit(thin).estimate, fit(model).estimate, rtol=0.05)
    assert model.sampled(200).n == model.sampled(200).rows == 200


def test_kaplan_meier_with_counts():
    time = np.array([*TIME, 300])
    event = np.array([*EVENT, 1])
    counts = [*QTY, 0]
    repeated = kaplan_meier(time.repeat(counts), event.repeat(counts))
    assert_allclose(kaplan_meier(time, event, counts), repeated)


def test_a_huge_count_does_not_hide_a_group_with_no_failures():
    X = with_intercept(x=[0, 0, 0, 1, 1], z=[1, 2, 4, 1, 3])
    time = [1, 2, 3, 4, 5]
    counts = [10**9, 1, 2, 1, 1]
    with pytest.raises(DataError, match="'x' singles out"):
        fit(models.ExponentialRegression(X, time, [1, 1, 1, 0, 0], counts=counts))
