"""Tail functions and derivatives that SciPy lacks, accurate far into the tails.

DLMF is the NIST Digital Library of Mathematical Functions.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy.special import digamma, erfcx, gammaln, zeta

from mlelab.foundations.arrays import Array, slices

# Gauss-Legendre quadrature, moved from [-1, 1] to [0, 1].
_LEGENDRE_NODES, _LEGENDRE_WEIGHTS = np.polynomial.legendre.leggauss(32)
_NODES = (_LEGENDRE_NODES + 1) / 2
_WEIGHTS = _LEGENDRE_WEIGHTS / 2
_DEPTH = 38.0  # an integrand that has fallen by e^38 is below the rounding of its top
_AT_ONCE = 480  # times 32 nodes, an array small enough for the allocator to reuse

_SERIES_BELOW = 3.0  # further out, the terms of the alternating series cancel
_SERIES_TERMS = 30  # 3^30 / 30! is 1e-18
_STIRLING_FROM = 40  # here the truncated series and the direct forms are equally good
# The Taylor coefficients of log Gamma(1 + a) (DLMF 5.7.3).
_LOG_FACTORIAL = [0, -np.euler_gamma, *((-1) ** k * zeta(k) / k for k in range(2, 7))]


def mills_ratio(z: ArrayLike) -> Array:
    """E(Z | Z > z) for a standard normal Z: the density over the tail's chance.

    Both underflow for a large z. In `erfcx`, their common factor is already cancelled.
    """
    return np.asarray(np.sqrt(2 / np.pi) / erfcx(np.asarray(z) / np.sqrt(2)))


def mills_slope(z: Array) -> Array:
    """The derivative of the Mills ratio, which is 1 - Var(Z | Z > z)."""
    ratio = mills_ratio(z)
    # Far out, ratio - z cancels. The asymptotic series in 1 / z^2 does not.
    series = polyval(1 / np.maximum(z, 1) ** 2, [1, -1, 6, -50])
    return np.where(z < 100, ratio * (ratio - z), series)


def excess(s: Array) -> Array:
    """exp(s) - 1 - s. With s = log(r) it is r - 1 - log(r): 0 at r = 1, else more."""
    return np.asarray(np.expm1(s) - s)


def trigamma(a: Array) -> Array:
    """The derivative of digamma; NaN unless a is positive.

    SciPy's takes time in proportion to the size of a negative argument, which a
    diverging run can supply.
    """
    return np.asarray(zeta(2, np.where(a > 0, a, np.nan)))


def stirling(a: Array) -> tuple[Array, Array, Array]:
    """a log(a) - a - log Gamma(a), and its first two derivatives.

    Those are log(a) - digamma(a), called the gap, and 1 / a - trigamma(a). All three
    cancel for a large a, so there they come from Stirling's series (DLMF 5.11.1).
    """
    small = a < _STIRLING_FROM
    r = 1 / np.maximum(a, _STIRLING_FROM)
    correction = r * (1 / 12 - r**2 * (1 / 360 - r**2 / 1260))
    value = np.log(a / (2 * np.pi)) / 2 - correction
    first = r / 2 + r**2 * (1 / 12 - r**2 * (1 / 120 - r**2 / 252))
    second = -(r**2) / 2 - r**3 * (1 / 6 - r**2 * (1 / 30 - r**2 / 42))
    return (
        np.where(small, a * np.log(a) - a - gammaln(a), value),
        np.where(small, np.log(a) - digamma(a), first),
        np.where(small, 1 / a - trigamma(a), second),
    )


class Tail(NamedTuple):
    """The upper tail of a gamma variable X of scale 1, beyond x."""

    value: Array
    """log P(X > x)."""
    first: Array
    """Its first derivative in the shape."""
    second: Array
    """Its second derivative in the shape."""
    hazard: Array
    """x times the density over the survival: minus the derivative in log(x)."""


def log_gamma_survival(shape: ArrayLike, x: ArrayLike) -> Tail:
    """The tail beyond x, with derivatives at fixed x."""
    a = np.asarray(shape, dtype=float)
    return gamma_tail(a, np.log(np.asarray(x, dtype=float) / a), fixed_mean=False)


def gamma_tail(shape: Array, s: Array, *, fixed_mean: bool) -> Tail:
    """The tail beyond x = shape * exp(s), so s is the log of x over the mean.

    With `fixed_mean`, s stays as it is while the shape varies. Otherwise x does.
    """
    size = np.broadcast_shapes(shape.shape, s.shape)
    with np.errstate(all="ignore"):
        # Five lines, with a column for each tail: a, s and the three of `stirling`.
        lines = np.broadcast_arrays(shape, s, *stirling(shape))
        arguments = np.stack(lines).reshape(5, -1)
        near_zero = arguments[0] * np.exp(arguments[1]) < _SERIES_BELOW
        tails = np.empty((4, arguments.shape[1]))
        for method, suits in (_by_series, near_zero), (_by_quadrature, ~near_zero):
            chosen = np.flatnonzero(suits)
            for block in slices(len(chosen), _AT_ONCE):
                part = chosen[block]
                tails[:, part] = method(arguments[:, part], fixed_mean)
    return Tail(*tails.reshape(4, *size))


def _complement(
    log_lower: Array, first: Array, second: Array
) -> tuple[Array, Array, Array]:
    """From log P and its two derivatives to those of log(1 - P)."""
    lower = np.exp(log_lower)
    upper = -np.expm1(log_lower)
    odds = lower / upper
    # The smaller of the two chances is the one that has all its digits.
    log_upper = np.where(lower < 0.5, np.log1p(-lower), np.log(upper))
    return log_upper, -odds * first, -odds * (second + first**2 / upper)


def _by_series(arguments: Array, fixed_mean: bool) -> Tail:
    """The tail for a small x, from the series for the other tail (DLMF 8.7.1).

    P(X < x) = x^a / Gamma(a + 1) * (1 + sum of (-x)^k / k! * a / (a + k)).
    """
    a, s, constant, gap, _ = arguments
    log_x = s + np.log(a)
    x = np.exp(log_x)
    k = np.arange(1, _SERIES_TERMS + 1)[:, None]
    reciprocal = 1 / (a + k)
    terms = np.cumprod(-x / k, axis=0) * reciprocal
    total = a * terms.sum(axis=0)
    # The sum's first two derivatives in a, each divided by 1 + total.
    terms *= k * reciprocal
    slope = terms.sum(axis=0) / (1 + total)
    bend = -2 * (terms * reciprocal).sum(axis=0) / (1 + total)
    # For a tiny a, forming a + 1 would lose its digits.
    log_factorial = np.where(a < 1e-3, polyval(a, _LOG_FACTORIAL), gammaln(a + 1))
    value, first, second = _complement(
        a * log_x - log_factorial + np.log1p(total),
        log_x - digamma(a + 1) + slope,
        bend - slope**2 - trigamma(a + 1),
    )
    hazard = np.exp(constant - a * excess(s) - value)
    if fixed_mean:  # the chain rule, since x then moves with the shape
        second -= hazard * (2 * (s + gap - first) + (a - x + hazard - 1) / a) / a
        first -= hazard / a
    return Tail(value, first, second, hazard)


def _by_quadrature(arguments: Array, fixed_mean: bool) -> Tail:
    """The tail for a larger x, by integrating from x away from the mean.

    In v = log(X / x) the density there is smooth and falling. The derivatives of a
    log-probability come from the mean and variance of the score over that region.
    """
    a, s, constant, gap, gap_slope = arguments
    x = a * np.exp(s)
    above_mean = s >= 0
    end = _end_of_tail(a, s, x)
    v = _NODES[:, None] * end
    fall = x * np.expm1(v) - a * v  # of the log-density, from its value at x
    density = np.exp(-fall)
    mass = _WEIGHTS @ density

    varying = fall if fixed_mean else v  # the part of the score that depends on v
    density *= varying
    mean = _WEIGHTS @ density / mass
    variance = _WEIGHTS @ (density * varying) / mass - mean**2
    if fixed_mean:
        first = gap - excess(s) - mean / a
        second = gap_slope + variance / a**2
    else:
        first = gap + s + mean
        second = gap_slope - 1 / a + variance

    log_density = constant - a * excess(s)  # of log(X), at x
    area = mass * np.abs(end)  # the chance of the region, over that density
    region = (log_density + np.log(area), first, second)
    value, first, second = np.where(above_mean, region, _complement(*region))
    hazard = np.where(above_mean, 1 / area, np.exp(log_density - value))
    return Tail(value, first, second, hazard)


def _end_of_tail(a: Array, s: Array, x: Array) -> Array:
    """The v, leading away from the mean, at which the log-density is `_DEPTH` lower."""
    slope = a * np.expm1(s)  # x - a, without cancellation
    # Solve the quadratic slope v + x v^2 / 2 = depth, in the form that does not cancel.
    root = np.hypot(slope, np.sqrt(2 * _DEPTH * x))
    end = np.where(s >= 0, 2, -2) * _DEPTH / (np.abs(slope) + root)
    for _ in range(3):  # Newton's method; the end need not be exact
        growth = x * np.expm1(end)
        end -= (growth - a * end - _DEPTH) / (growth + slope)
    return np.asarray(end)
