"""The gamma and normal tails, against 60-digit arithmetic."""

import mpmath as mp
import numpy as np
import pytest

from mlelab.models.shared.tail_functions import (
    gamma_tail,
    log_gamma_survival,
    mills_ratio,
    mills_slope,
)

mp.mp.dps = 60


def exact_log_survival(a, x):
    if x < a:
        factor = mp.exp(a * mp.log(x) - x - mp.loggamma(a + 1))
        return mp.log1p(-factor * mp.hyp1f1(1, a + 1, x, maxterms=10**6))
    if a > 1000:
        width = min(mp.sqrt(a), x / (x - a + 1))
        breaks = [width * k for k in (0, 4, 16, 200)]
        area = mp.quad(lambda t: mp.exp((a - 1) * mp.log1p(t / x) - t), breaks)
        return (a - 1) * mp.log(x) - x - mp.loggamma(a) + mp.log(area)
    return mp.log(mp.gammainc(a, x, mp.inf, regularized=True))


def with_derivatives(function, a):
    h = a * mp.mpf("1e-14")
    low, middle, high = (function(a + k * h) for k in (-1, 0, 1))
    first = (high - low) / (2 * h)
    second = (high - 2 * middle + low) / h**2
    return [float(middle), float(first), float(second)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "shape", [1e-9, 1e-6, 9e-4, 1e-3, 0.08, 0.9, 2, 3.5, 11.5, 39, 41, 500, 1e5, 1e7]
)
def test_incomplete_gamma_and_its_derivatives_agree_with_mpmath(shape):
    near = [shape + k * shape**0.5 for k in (-20, -3, -0.1, 0.1, 3, 30)]
    anywhere = [1e-200, 1e-9, 0.01, 1, 2.99, 3.01, 12, 800, 1e6, 1e12]
    for x in anywhere + [x for x in near if x > 0]:
        a = mp.mpf(shape)
        at_x = with_derivatives(lambda b, x=x: exact_log_survival(b, mp.mpf(x)), a)
        tail = log_gamma_survival(shape, x)
        assert list(tail[:3]) == pytest.approx(at_x, rel=1e-9, abs=1e-300), x
        at_ratio = with_derivatives(
            lambda b, ratio=x / a: exact_log_survival(b, b * ratio), a
        )
        tail = gamma_tail(np.float64(shape), np.log(x / shape), fixed_mean=True)
        assert list(tail[:2]) == pytest.approx(at_ratio[:2], rel=1e-8, abs=1e-300), x
        # The model uses this one times shape squared, beside terms of order 1.
        slack = 1e-12 / shape**2
        assert tail.second == pytest.approx(at_ratio[2], rel=1e-8, abs=slack), x


@pytest.mark.parametrize("z", [-37, -20, -5, -1, 0, 0.5, 3, 8, 40, 99, 101, 1e3, 1e6])
def test_mills_ratio_and_its_slope_agree_with_mpmath(z):
    exact = mp.npdf(z) / mp.ncdf(-z)
    assert mills_ratio(z) == pytest.approx(float(exact), rel=1e-11, abs=0)
    slope = float(exact * (exact - z))
    assert mills_slope(np.array(float(z))) == pytest.approx(slope, rel=1e-10, abs=0)
