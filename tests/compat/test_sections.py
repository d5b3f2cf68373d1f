"""How a notebook of format version 2 compares its run with the library's."""

from unittest import mock

import pytest

from mlelab import Stop, fit, models
from mlelab.compat.runs import divergence
from mlelab.present import Chapter

MODEL = models.Normal([1, 2, 3, 6])  # mean 3, variance 3.5


@pytest.mark.parametrize(
    ("ours", "theirs", "words", "keep"),
    [
        ("quick", "slow", "code agrees", True),
        ("slow", "quick", "does not agree", False),
        ("short", "quick", "does not agree", False),
        ("quick", "short", "cannot check", True),
    ],
)
def test_runs_with_other_paths_are_compared_by_end_and_length(
    ours, theirs, words, keep
):
    runs = {
        "quick": fit(MODEL, [0, 1], method="scoring"),
        "slow": fit(MODEL, [0, 1], method="scoring", step=0.3),
        "short": fit(
            MODEL,
            [0, 1],
            method="scoring",
            step=0.3,
            stop=Stop(parameters=1, rule="any"),
        ),
    }
    sections = Chapter("08_normal_bfgs", {"data": "own.csv"}).parts[2]
    with mock.patch("mlelab.tools.present.page._emit") as emit:
        assert sections.same_end(runs[ours], runs[theirs]) == keep
    assert words in emit.call_args.args[0]["text/markdown"]


def test_a_step_that_stands_still_agrees_only_with_a_run_that_cannot_move():
    def still(start):
        return fit(MODEL, start, method=lambda theta: theta)

    stuck = fit(
        MODEL, [3, 12], method="newton", step="halving"
    )  # the direction is downhill
    assert divergence(still([3, 12]), stuck, 1e-3) == (0, False)
    assert divergence(
        fit(MODEL, [3, 12], method="newton", max_iterations=1), stuck, 1e-3
    )[1]
    assert divergence(still([0, 1]), fit(MODEL, [0, 1], method="newton"), 1e-3)[1]
