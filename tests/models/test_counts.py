"""Counts must give what the repeated rows give, and a floor what the mirror image gives."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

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

TIME, EVENT, QTY = [40, 75, 120, 160, 200, 200], [1, 1, 1, 1, 1, 0], [1, 2, 4, 3, 1, 89]


def twins(kind, times=1, rows=80):
    rng = np.random.default_rng(3)
    arguments = [values[:rows] for values in draw(kind, rng)[0]]
    counts, build = rng.integers(0, 5, rows), getattr(models, kind)
    return build(*arguments, counts=counts * times), build(*(np.repeat(a, counts, axis=0) for a in arguments))


def test_a_life_table_matches_survreg():
    assert_allclose(fit(models.Exponential(TIME, EVENT, counts=QTY)).estimate, 1740.9091)
    assert_allclose(fit(models.Weibull(TIME, EVENT, counts=QTY)).estimate, [1.8070749, 655.54635])


@pytest.mark.parametrize("kind", KINDS)
def test_counts_are_repeated_rows(kind):
    counted, repeated = twins(kind)
    assert counted.n == repeated.n > counted.rows
    assert_allclose(counted.start(), repeated.start(), rtol=1e-9)
    for information in ("observed", "sandwich"):
        one, other = (fit(model, information=information) for model in (counted, repeated))
        assert_allclose(
            [*one.estimate, *one.se, one.loglik], [*other.estimate, *other.se, other.loglik], 1e-7
        )
    assert_allclose(profile_interval(counted), profile_interval(repeated), rtol=1e-7)
    assert_allclose(counted.sampled(30).loglik(one.estimate), repeated.thinned(30).loglik(one.estimate))
    if kind in EM_KINDS:
        assert_allclose(counted.em_step(0.9 * one.estimate), repeated.em_step(0.9 * one.estimate), rtol=1e-6)
    if kind in EM_KINDS and kind != "Weibull":
        assert_allclose(
            louis_information(counted, one.estimate), repeated.information(one.estimate), 1e-6, 1e-6
        )


@pytest.mark.filterwarnings("ignore:a limit")
@pytest.mark.parametrize("kind", KINDS)
def test_the_bootstrap_of_counts_is_that_of_repeated_rows(kind):
    one, other = (bootstrap(model, 20, seed=2) for model in twins(kind, rows=30))
    assert_allclose(one.interval("bca", 0.5), other.interval("bca", 0.5), rtol=1e-6)


def test_sgd_draws_observations():
    options = {"method": "sgd", "max_iterations": 50, "stop": Stop(parameters=None, loglik=None, score=None)}
    one, other = (fit(model, **options).history for model in twins("Logistic"))
    assert_allclose(one.theta, other.theta)
    assert np.isfinite(fit(twins("Logistic", 10**9)[0], **options).history.loglik).all()


@pytest.mark.parametrize("kind", KINDS)
def test_a_billion_of_each_row_only_shrinks_the_errors(kind):
    huge, small = twins(kind, 10**9)
    best = fit(small)
    for method in ["auto", "newton"] + ["em"] * (kind in EM_KINDS):
        result = fit(huge, best.estimate + best.se / 5, method=method)
        assert result.converged, (method, result.message)
        assert_allclose([result.estimate, result.se * np.sqrt(1e9)], [best.estimate, best.se], rtol=1e-6)
    wald = result.estimate[:, None] + result.se[:, None] * [-1.959964, 1.959964]
    assert_allclose((profile_interval(huge) - wald) / result.se[:, None], 0, atol=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_the_bootstraps_of_a_billion_agree_with_the_theory(kind):
    huge = twins(kind, 10**9, rows=14)[0]
    rows, simulated = bootstrap(huge, 300), bootstrap(huge, 300, parametric=True)
    assert_allclose(rows.se, fit(huge, information="sandwich").se, rtol=0.15)
    assert_allclose(simulated.se, simulated.standard_errors.mean(axis=0), rtol=0.15)
    assert (np.abs(simulated.estimates.mean(axis=0) - rows.result.estimate) < simulated.se / 4).all()
    assert_allclose((rows.interval("bca", 0.8) - rows.interval(level=0.8)) / rows.se[:, None], 0, atol=0.5)


@pytest.mark.parametrize("family", [models.Exponential, models.Weibull, models.Gamma])
def test_a_few_failures_among_a_billion(family):
    model = family(TIME, EVENT, counts=[5, 10, 20, 15, 5, 10**9])
    best = fit(model)
    assert best.converged
    worlds = model.simulate(best.estimate, 400, np.random.default_rng(0))
    assert (worlds.weight.sum(axis=1) == model.n).all()
    assert_allclose([worlds.failures.mean(), worlds.failures.var()], 55, rtol=0.2)  # Poisson


def test_simulated_counts_follow_the_law_of_the_repeated_rows():
    x, y, event = [0, 0, 0, 1, 1, 1, 1], [0, 1, 2, 0, 1.5, 2, 3], [1, 1, 0, 1, 1, 0, 0]
    model = models.CensoredRegression(with_intercept(x=x), y, event, floor=0, counts=[900] * 7)
    theta = fit(model).estimate
    stacks = [each.simulate(theta, 100, np.random.default_rng(1)) for each in (model, model.repeated())]
    assert stacks[0].rows < stacks[1].rows / 10
    for values in (lambda s: s.y, lambda s: s.side < 0, lambda s: s.y == 2, lambda s: s.y == 3):
        assert stats.ks_2samp(*(stack.total(1.0 * values(stack)) for stack in stacks)).pvalue > 1e-3


def test_a_simulation_too_large_says_what_to_do():
    rng = np.random.default_rng(0)
    model = models.Weibull(rng.exponential(size=8000), rng.random(8000) < 0.5, counts=np.full(8000, 10**6))
    with pytest.raises(ValueError, match="resamples rows"):
        bootstrap(model, parametric=True)


def test_a_count_of_zero_has_no_say():
    with pytest.raises(DataError, match="separation"):
        fit(models.Logistic(with_intercept(x=[1, 2, 3, 4, 5]), [0, 0, 1, 1, 0], counts=[1, 2, 2, 1, 0]))
    with pytest.raises(DataError, match="all rows are censored"):
        fit(models.Exponential([1, 2], [1, 0], counts=[0, 5]))
    padded = models.Weibull([0, np.nan, *TIME], [1, 1, *EVENT], counts=[0, 0, *QTY])
    assert_allclose(fit(padded).estimate, [1.8070749, 655.54635])
    with pytest.raises(DataError, match="in row 3"):
        models.Weibull([0, 1, -1], counts=[0, 1, 1])


@pytest.mark.parametrize("counts", [[1, -1], [1, 0.5], [1, np.nan], [0, 0], [1], [1, 1e17]])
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
    time, event, counts = np.array([*TIME, 300]), np.array([*EVENT, 1]), [*QTY, 0]
    assert_allclose(
        kaplan_meier(time, event, counts), kaplan_meier(time.repeat(counts), event.repeat(counts))
    )


def test_a_floor_matches_survreg():
    model = models.CensoredRegression(with_intercept(x=range(1, 9)), [0, 0, 0, 1.2, 0, 2.9, 3.1, 5], floor=0)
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
        return -np.select([y <= 0.2, y >= 2], [law.logcdf(0.2), law.logsf(2)], law.logpdf(y)).sum()

    best = fit(model)
    assert_allclose(best.estimate, optimize.minimize(negative, np.ones(len(model.names))).x, rtol=1e-5)
    assert_allclose(best.loglik, -negative(best.estimate))
    assert_allclose(fit(model, method="em").estimate, best.estimate, rtol=1e-4)
    assert_allclose(louis_information(model, 1.1 * best.estimate), model.information(1.1 * best.estimate))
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
    assert fit(models.CensoredRegression(with_intercept(x=[1, 2, 3]), [1, 2, 0], floor=0)).converged


def test_a_huge_count_does_not_hide_a_group_with_no_failures():
    X = with_intercept(x=[0, 0, 0, 1, 1], z=[1, 2, 4, 1, 3])
    with pytest.raises(DataError, match="'x' singles out"):
        fit(models.ExponentialRegression(X, [1, 2, 3, 4, 5], [1, 1, 1, 0, 0], counts=[10**9, 1, 2, 1, 1]))
