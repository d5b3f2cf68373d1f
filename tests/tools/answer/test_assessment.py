"""The tests of fit: quiet on a right model, and loud on a wrong one."""

import numpy as np
import pytest

from mlelab.tools.answer.description import describe
from simulated_fits import RIGHT, WRONG, inspected_often


def described(make, seed):
    return describe(*make(np.random.default_rng(seed)))


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_model_is_tested_and_seldom_called_bad(name):
    fits = [described(RIGHT[name], seed) for seed in range(30)]
    assert sum(bool(each.faults) for each in fits) <= 2
    assert all("p " in each.assessment.verdict for each in fits)


@pytest.mark.parametrize("name", WRONG)
@pytest.mark.parametrize("seed", range(3))
def test_a_wrong_model_gets_a_warning_and_a_way_on(name, seed):
    description = described(WRONG[name], seed)
    assert description.faults
    assert description.next_steps(with_folders=True)


def test_intervals_get_a_reason_in_place_of_a_test():
    lives = np.random.default_rng(0).weibull(2, 200)
    assessment = describe(*inspected_often("weibull", lives)).assessment
    assert not assessment.checks
    assert "interval" in assessment.verdict
