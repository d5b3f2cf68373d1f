"""The three laws of lifetimes, and the lives that are reported for each."""

import numpy as np
import pytest
from scipy import optimize, stats
from statsmodels.tools.numdiff import approx_hess

from mlelab import fit, models
from mlelab.tools.answer.description import describe
from mlelab.tools.answer.lifetimes import LAWS, lives
from simulated_fits import case

TIME = np.array([2, 5, 9, 12, 12, 7.0])
EVENT = np.array([1, 1, 1, 0, 0, 1])
MARGINS = 1.959964 * np.array([0, -1, 1])


@pytest.mark.parametrize(
    ("name", "theta", "theirs"),
    [
        ("exponential", [3.0], stats.expon(scale=3)),
        ("weibull", [0.7, 3], stats.weibull_min(0.7, scale=3)),
        ("gamma", [4.5, 3], stats.gamma(4.5, scale=3)),
    ],
)
def test_each_law_agrees_with_scipy(name, theta, theirs):
    times = np.array([0, 1e-3, 1, 10, 300])
    hazard = LAWS[name].hazard(np.array(theta), times)
    np.testing.assert_allclose(hazard, -theirs.logsf(times), rtol=1e-9)
    found = np.exp(LAWS[name].log_lives(np.array(theta)))
    np.testing.assert_allclose(found, [theirs.mean(), *theirs.ppf([0.5, 0.1])])


def test_exponential_lives_have_their_closed_form():
    failures = EVENT.sum()
    in_means = [1, np.log(2), -np.log(0.9)]
    spread = np.exp(MARGINS / np.sqrt(failures))
    expected = TIME.sum() / failures * np.outer(in_means, spread)
    result = fit(models.Exponential(TIME, EVENT))
    np.testing.assert_allclose(lives(LAWS["exponential"], result), expected, 1e-6)


def test_b10_has_the_interval_of_a_fit_that_takes_it_as_a_parameter():
    def minus_loglik(theta):
        shape, log_b10 = theta
        scale = np.exp(log_b10) / (-np.log(0.9)) ** (1 / shape)
        law = stats.weibull_min(shape, scale=scale)
        return -np.where(EVENT, law.logpdf(TIME), law.logsf(TIME)).sum()

    peak = optimize.minimize(minus_loglik, [1.5, 1], method="Nelder-Mead", tol=1e-12).x
    se = np.sqrt(np.linalg.inv(approx_hess(peak, minus_loglik))[1, 1])
    b10 = lives(LAWS["weibull"], fit(models.Weibull(TIME, EVENT)))[2]
    np.testing.assert_allclose(b10, np.exp(peak[1] + se * MARGINS), 1e-4)


def test_a_law_with_no_maximum_is_said_to_have_none():
    table, _ = describe(*case("exponential", [0, 3, 4, 9])).lives()
    assert table[["Weibull", "gamma"]].iloc[0].tolist() == ["no maximum"] * 2


def test_no_law_is_fitted_to_data_whose_late_entry_it_would_ignore():
    late = case("weibull", TIME, event=EVENT, entry=TIME / 3)
    table, _ = describe(*late).lives()
    assert list(table) == ["quantity", "Weibull"]
