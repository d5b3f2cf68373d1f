"""Nonlinear regressions whose maximum lies in a narrow, curved valley."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import least_squares

from likelihoods import normal
from mlelab import fit
from mlelab.models import Custom


def three_exponentials(b, x):
    return b[0::2] @ np.exp(-np.outer(b[1::2], x))


def shifted_power(b, x):
    return b[0] * (b[1] + x) ** (-1 / b[2])


def thermistor(b, x):
    return b[0] * np.exp(b[1] / (x + b[2]))


# The curve, its predictor, its true parameters, the noise, and a distant start.
VALLEYS = [
    (
        three_exponentials,
        np.linspace(0, 1.5, 30),
        [0.3, 1.2, 1.0, 2.8, 1.4, 5.5],
        1e-5,
        [0.8, 0.5, 3, 4, 4, 7],
    ),
    (shifted_power, np.linspace(6, 14, 80), [900, 30, 0.9], 1e-3, [700, 35, 0.8]),
    (thermistor, np.linspace(40, 130, 19), [0.01, 5000, 300], 2, [0.03, 3500, 220]),
]


@pytest.mark.parametrize(("curve", "x", "truth", "noise", "start"), VALLEYS)
@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.full)])
def test_the_least_squares_fit_is_reached(curve, x, truth, noise, start, seed):
    y = np.random.default_rng(seed).normal(curve(np.array(truth), x), noise)

    def loglik(theta):
        return normal([curve(theta[:-1], x), theta[-1]], y)

    bounds = [None] * len(start) + ["positive"]
    result = fit(Custom(loglik, [*start, y.std()], bounds=bounds))
    tight = {"xtol": 1e-15, "ftol": 1e-15, "gtol": 1e-15, "x_scale": "jac"}
    best = least_squares(lambda b: curve(b, x) - y, truth, "3-point", **tight)
    assert result.converged, result.message
    # The exponentials may come out in any order.
    assert_allclose(np.sort(result.estimate[:-1]), np.sort(best.x), rtol=1e-4)
    assert_allclose(result.estimate[-1], np.sqrt(np.mean(best.fun**2)), rtol=1e-6)
