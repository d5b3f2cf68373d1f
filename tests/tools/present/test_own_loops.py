"""Judging a chapter's own iterates, and comparing runs whose paths differ."""

from unittest import mock

import numpy as np
import pytest

from mlelab import Stop, fit, models
from mlelab.present import Chapter, judged
from mlelab.tools.present.runs import divergence

MODEL = models.Normal([1, 2, 3, 6])  # mean 3, variance 3.5


@pytest.mark.parametrize(
    ("later", "status", "iterations"),
    [
        ([[2, 2], [3, 3.5]], "converged", 2),
        ([[3, 3.5], [3, 3.5]], "converged", 1),
        ([[2, 2]], "stopped early", 1),
        ([[0, 1]], "no uphill step", 0),
        ([[2, 2], [np.nan, 1]], "diverged", 1),
        ([[1, 1], [2, 2], [2, 3]], "iteration limit", 3),
    ],
)
def test_iterates_get_the_status_of_their_end(later, status, iterations):
    run = judged(MODEL, [[0, 1], *later], "newton", max_iterations=3)
    assert (run.status, run.iterations) == (status, iterations)
    assert run.history.theta.tolist() == [[0, 1], *later][: iterations + 1]
    assert run.loglik == pytest.approx(MODEL.loglik(run.estimate))


@pytest.mark.parametrize(
    ("ours", "theirs", "words", "keep"),
    [
        ("quick", "slow", "code agrees", True),
        ("slow", "quick", "does not agree", False),
        ("short", "quick", "does not agree", False),
        ("quick", "short", "cannot check", True),
    ],
)
def test_runs_with_other_paths_are_compared_by_end_and_length(ours, theirs, words, keep):
    runs = {
        "quick": fit(MODEL, [0, 1], method="scoring"),
        "slow": fit(MODEL, [0, 1], method="scoring", step=0.3),
        "short": fit(MODEL, [0, 1], method="scoring", step=0.3, stop=Stop(parameters=1, rule="any")),
    }
    sections = Chapter("08_normal_bfgs", {"data": "own.csv"}).parts[2]
    with mock.patch("mlelab.tools.present.page._emit") as emit:
        assert sections.same_end(runs[ours], runs[theirs]) == keep
    assert words in emit.call_args.args[0]["text/markdown"]


def test_a_step_that_stands_still_agrees_only_with_a_run_that_cannot_move():
    def still(start):
        return fit(MODEL, start, method=lambda theta: theta)

    stuck = fit(MODEL, [3, 12], method="newton", step="halving")  # the direction is downhill
    assert divergence(still([3, 12]), stuck, 1e-3) == (0, False)
    assert divergence(fit(MODEL, [3, 12], method="newton", max_iterations=1), stuck, 1e-3)[1]
    assert divergence(still([0, 1]), fit(MODEL, [0, 1], method="newton"), 1e-3)[1]
