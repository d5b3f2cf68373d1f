"""A function as `method`."""

from functools import partial

import numpy as np
import pytest
from scipy import stats
from scipy.special import expit

from mlelab import Status, Stop, fit, fit_many, models, squarem
from mlelab.tools.present.figures import plots

X = np.column_stack([np.ones(10), np.arange(1.0, 11)])
Y = np.array([0, 0, 0, 1, 0, 1, 0, 1, 1, 1])
LOGISTIC = models.Logistic(X, Y)
MLE = [-3.7218816847, 0.6767057609]
HEADS = np.array([5, 9, 8, 4, 7])
COINS = models.BinomialMixture(HEADS, 10)
EACH = Stop(loglik=None, score=None, each=True)


def newton_step(theta, s=1):
    pi = expit(X @ theta)
    return theta + s * np.linalg.solve(X.T * pi * (1 - pi) @ X, X.T @ (Y - pi))


def em_step(theta):
    a, b = stats.binom.pmf(HEADS, 10, theta[:, None])
    share = np.array([a, b]) / (a + b)
    return share @ HEADS / (10 * share.sum(axis=1))


@pytest.mark.parametrize("rule", ["any", "all"])
@pytest.mark.parametrize("s", [1, 0.5])
def test_a_function_gets_the_same_loop(rule, s):
    ours = fit(LOGISTIC, [0, 0], method=partial(newton_step, s=s), stop=Stop(rule=rule))
    built_in = fit(LOGISTIC, [0, 0], method="newton", step=s, stop=Stop(rule=rule))
    assert ours.method == "newton_step"
    assert (ours.status, ours.criterion) == (built_in.status, built_in.criterion)
    np.testing.assert_allclose(ours.history.theta, built_in.history.theta, atol=1e-10)
    np.testing.assert_allclose(ours.history.loglik, built_in.history.loglik)
    np.testing.assert_allclose(ours.se, built_in.se)


def test_many_starts_and_a_step_rule():
    starts = np.random.default_rng(1).uniform(-1.5, 1.5, (20, 2))
    assert not fit_many(LOGISTIC, starts, method=newton_step).converged.all()
    damped = fit_many(LOGISTIC, starts, method=newton_step, step="halving")
    np.testing.assert_allclose(damped.estimate, [MLE] * 20, rtol=1e-6)


def test_squarem_wraps_a_function():
    plain = fit(COINS, [0.6, 0.5], method=em_step, stop=EACH)
    quick = fit(COINS, [0.6, 0.5], method=squarem(em_step), stop=EACH)
    assert plain.iterations > 2 * quick.iterations
    assert plain.iterations == fit(COINS, [0.6, 0.5], method="em").iterations
    assert quick.iterations == fit(COINS, [0.6, 0.5], method="squarem").iterations
    np.testing.assert_allclose(quick.estimate, [0.79678907, 0.51958312], atol=1e-6)


@pytest.mark.parametrize(
    ("returned", "words"),
    [
        (np.zeros(3), r"shape \(2,\); it returned shape \(3,\)"),
        (np.zeros((2, 1)), r"it returned shape \(2, 1\)"),
        (1.0, r"it returned shape \(1,\)"),
        (None, "is a `return` missing"),
        ((np.zeros(2), 1.0), "must return the next theta"),
        (np.array([1j, 0]), "real numbers"),
    ],
)
def test_a_wrong_shape_is_named(returned, words):
    with pytest.raises(ValueError, match=words):
        fit(LOGISTIC, [0, 0], method=lambda theta: returned)


@pytest.mark.parametrize("stop", [Stop(), Stop(rule="any"), EACH])
@pytest.mark.parametrize(
    ("step", "status"),
    [
        (lambda theta: theta * np.nan, Status.DIVERGED),
        (lambda theta: [1 / int(theta[0]), 0], Status.DIVERGED),
        (lambda theta: np.linalg.solve(np.zeros((2, 2)), theta), Status.SINGULAR),
        (lambda theta: theta, Status.NO_UPHILL_STEP),
    ],
)
def test_a_failing_step_gets_its_status(step, status, stop):
    run = fit(LOGISTIC, [0, 0], method=step, stop=stop)
    assert (run.status, list(run.estimate)) == (status, [0, 0])
    assert run.iterations <= 1
    assert not fit(LOGISTIC, [0, 0], method=squarem(step), stop=stop).converged


def test_standing_still_on_level_ground():
    assert fit(LOGISTIC, MLE, method=lambda theta: theta).converged
    assert fit(COINS, [0.5, 0.5], method=em_step).status == Status.NOT_A_MAXIMUM


def test_a_step_may_work_in_place_or_return_one_number():
    def in_place(theta):
        theta += newton_step(theta) - theta
        return theta

    assert list(fit(LOGISTIC, [0, 0], method=in_place).history.theta[0]) == [0, 0]
    lifetimes = models.Exponential([1, 2, 3, 4], [1, 1, 0, 0])
    run = fit(lifetimes, 1, method=lambda theta: (10 + 2 * theta[0]) / 4)
    assert run.estimate == pytest.approx([5], abs=1e-5)


def test_its_runs_are_plotted_in_its_methods_colour():
    runs = {"ours": fit(LOGISTIC, [0, 0], method=newton_step)}
    runs["nameless"] = fit(LOGISTIC, [0, 0], method=lambda theta: newton_step(theta))
    svg = plots.as_svg(plots.traces(LOGISTIC, runs))
    assert plots.COLOURS["newton"] in svg
    assert "nameless" in svg
