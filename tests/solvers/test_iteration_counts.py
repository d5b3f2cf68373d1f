"""How many iterations the textbook methods take on the bundled data."""

import numpy as np
import pytest
from pytest import approx

import mlelab
from cases import (
    exponential,
    gamma,
    leukemia,
    logistic,
)
from mlelab import Stop, fit

EACH = Stop(loglik=None, score=None, each=True)
MLE = [-0.791123803, 1.822524104]
NEWTON = [([0, 0], 1), (MLE, 1), ([2, 2], 1), ([0, 0], 0.5), ([0, 0], [1.5, 0.5])]
DESCENT = [
    ([0, 0], 10),
    (MLE, 10),
    ([-1, 2], 10),
    ([2, 2], 10),
    ([0, 0], 15),
    ([0, 0], 1),
]


@pytest.mark.parametrize(
    ("method", "cases", "rule", "counts"),
    [
        ("newton", NEWTON, "any", [4, 1, 8, 13, 13]),
        ("newton", NEWTON, "all", [5, 1, 9, 25, 26]),
        ("gradient", DESCENT, "any", [42, 1, 32, 42, 329, 374]),
        ("gradient", DESCENT, "all", [91, 1, 80, 90, 991, 975]),
    ],
)
def test_logistic_iteration_counts(method, cases, rule, counts):
    options = {"method": method, "stop": Stop(rule=rule)}
    runs = [fit(logistic(), start, step=step, **options) for start, step in cases]
    assert [run.iterations for run in runs] == counts


def test_a_loose_rule_is_named_with_the_score_that_is_left():
    run = fit(logistic(), [-1, 2], method="gradient", step=10, stop=Stop(rule="any"))
    assert run.estimate == approx([-0.79184, 1.82342], abs=5e-6)
    assert not run.converged
    assert (run.status, run.criterion) == ("stopped early", "change in log-likelihood")
    length = np.linalg.norm(logistic().score(run.estimate))
    assert f"length {length:.3g}" in run.message


def test_em_iteration_counts():
    starts = [2, 2], [100, 100], [160, 10], [10, 10]
    runs = mlelab.fit_many(gamma(), starts, method="em", stop=EACH)
    assert list(runs.iterations) == [23, 32, 29, 23]
    runs = mlelab.fit_many(exponential(), [[50], [244.9015]], method="em")
    assert list(runs.iterations) == [84, 81]


def test_grid_search_counts_and_failures():
    options = {"step": "grid", "stop": Stop(loglik=1e-7, score=None, rule="any")}
    starts = [0, 0], [0, 2], [10, 10]
    newton = mlelab.fit_many(leukemia(), starts, method="newton", **options)
    assert list(newton.status) == ["converged", "singular", "diverged"]
    assert newton.iterations[0] == 6
    scoring = mlelab.fit_many(leukemia(), starts, method="scoring", **options)
    assert list(scoring.iterations) == [8, 7, 30]


def test_newton_for_a_root():
    run = mlelab.newton_root(lambda x: np.exp(x) - 5, np.exp, 3.5)
    assert run.history.theta[1:4, 0] == approx([2.650986917, 2.00389452, 1.677940731])
    assert (run.converged, run.estimate[0]) == (True, approx(np.log(5), rel=1e-15))
    for start, status in (0, "singular"), (0.3, "iteration limit"):
        rootless = mlelab.newton_root(lambda x: x**2 + 1, lambda x: 2 * x, start)
        assert rootless.status == status
