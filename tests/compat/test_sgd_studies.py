"""The tools with which released notebooks measure SGD, against theory."""

import numpy as np
import pytest

from mlelab import Stop, fit, models
from mlelab.compat.studies.large_data import crossing, enlarged, many_runs
from mlelab.compat.studies.replicates import distances, replicate

NO_RULE = Stop(parameters=None, loglik=None, score=None)
X = [[1, -1], [1, -1], [1, 1], [1, 1]]
MODEL = models.Logistic(X, [0, 1, 0, 1], counts=[60, 40, 30, 70])


def test_replicates_come_back_in_the_order_of_their_cases():
    cases = [([0, 0], 1, 200), ([2, 2], 0.5, 200), ([1, -1], 1, 200)]
    groups = replicate(MODEL, cases, 2, NO_RULE, max_iterations=1)
    for (start, step, _), runs in zip(cases, groups):
        mean_score = MODEL.score(np.array(start, dtype=float)) / MODEL.n
        whole_batch = start + step * mean_score
        np.testing.assert_allclose([run.estimate for run in runs], [whole_batch] * 2)


@pytest.mark.parametrize("batch", [4, 1000])  # drawn as rows, and as counts
def test_a_constant_step_wanders_as_theory_says(batch):
    (large,) = enlarged(MODEL, [10**6], seed=1)
    peak = fit(large)
    step = 0.2
    options = {"method": "sgd", "step": step, "batch_size": batch, "seed": 1}
    options |= {"stop": NO_RULE, "max_iterations": 100}
    runs = many_runs(large, peak.estimate, options)
    predicted = step / (2 * batch) * np.trace(large.information(peak.estimate))
    assert np.mean(distances(runs, peak) ** 2) == pytest.approx(predicted, rel=0.15)


def test_a_crossing_ignores_a_lucky_dip():
    curve = 500 / np.arange(401).clip(1)
    curve[100] = 1
    assert crossing(curve, 2) == 250
    assert crossing(curve, 0.1) == 401


def test_a_simulated_set_with_no_maximum_is_skipped():
    assert [large.n for large in enlarged(MODEL, [1, 500], seed=1)] == [500]
