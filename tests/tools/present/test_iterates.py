"""Judging the iterates of a lesson's own loop."""

import numpy as np
import pytest

from mlelab import models
from mlelab.present import judged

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
