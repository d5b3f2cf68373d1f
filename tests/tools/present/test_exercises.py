"""What a check says of a student's function."""

from unittest import mock

import numpy as np
import pytest

from mlelab.present import Check, derivative
from mlelab.tools.common.outputs import MIME

TIME = np.array([1.0, 2, 4])
CASES = {
    "no row is censored": (np.array([2.0, 1]), TIME, np.ones(3)),
    "some rows are censored": (np.array([3.0, 2]), TIME, np.array([1, 0, 1])),
}


def loglik(theta, time, event):
    mean, other = theta
    return -event.sum() * np.log(mean) - time.sum() / mean - other**2


def score(theta, time, event):
    mean, other = theta
    return np.array([-event.sum() / mean + time.sum() / mean**2, -2 * other])


def numerical_score(theta, time, event):
    return derivative(lambda values: loglik(values, time, event), theta)


def said(attempt, check=None):
    check = check or Check("score", CASES, numerical_score)
    with mock.patch("mlelab.tools.present.page._emit") as emit:
        check(attempt)
    return emit.call_args.args[0][MIME]


def spoils_its_arguments(theta, time, event):
    result = score(theta, time, event)
    time *= 0
    return result


@pytest.mark.parametrize(
    "attempt",
    [
        score,
        spoils_its_arguments,
        lambda *a: tuple(score(*a)),
        lambda *a: score(*a)[:, None],
    ],
)
def test_any_correct_solution_passes(attempt):
    assert [said(attempt)["outcome"] for _ in range(2)] == ["right", "right"]


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda *a: None, "Make the function return the score"),
        (lambda *a: -score(*a), "your score has the opposite sign"),
        (lambda *a: score(*a) / 3, "0.333 times what it should be"),
        (lambda *a: score(*a)[::-1], "opposite order"),
        (
            lambda t, time, event: score(t, time, np.ones(3)),
            "right when no row is censored, but not when some",
        ),
        (lambda *a: score(*a) * [1, 2], "wrong only in entry 2"),
        (lambda *a: score(*a).sum(), "should have shape (2,)"),
        (lambda *a: score(*a) * np.nan, "not finite"),
        (lambda *a: "a score", "should be made of numbers"),
        (lambda *a: a[5], "raises IndexError"),
    ],
)
def test_a_wrong_one_is_told_what_is_wrong(attempt, words):
    answer = said(attempt)
    assert answer["outcome"] != "right"
    assert words in answer["message"]


@pytest.mark.parametrize(
    ("step", "outcome"),
    [(1, "right"), (3, "right"), (5, "not yet"), ([1, 2], "not yet")],
)
def test_a_judge_accepts_many_answers(step, outcome):
    def judge(step, x):
        return None if 0 < step < x else "it is out of range"

    check = Check("step", {"x is 4": (4,)}, judge=judge)
    assert said(lambda x: step, check)["outcome"] == outcome
