"""Tail functions and derivatives that SciPy lacks, accurate far into the tails."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy.special import digamma, erfcx, gammaln, zeta

from mlelab.foundations.arrays import Array, slices

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
_DEPTH = 38.0  # the integrand is followed until it has fallen by this many powers of e
_SERIES_BELOW, _SERIES_TERMS = 3.0, 30
_LOG_FACTORIAL = [0, -np.euler_gamma, *((-1) ** k * zeta(k) / k for k in range(2, 7))]
_AT_ONCE = 480  # with 32 nodes, small enough for the allocator to reuse


def mills_ratio(z: ArrayLike) -> Array:
    """E(Z | Z > z) for a standard normal Z."""
    return np.asarray(np.sqrt(2 / np.pi) / erfcx(np.asarray(z) / np.sqrt(2)))


def mills_slope(z: Array) -> Array:
    """The derivative of the Mills ratio, which is 1 - Var(Z | Z > z)."""
    ratio, inverse_square = mills_ratio(z), 1 / np.maximum(z, 1) ** 2
    return np.where(z < 100, ratio * (ratio - z), polyval(inverse_square, [1, -1, 6, -50]))


def excess(s: Array) -> Array:
    """exp(s) - 1 - s: for s = log r, it is r - 1 - log r, which is 0 at r = 1 and positive elsewhere."""
    return np.asarray(np.expm1(s) - s)


def trigamma(a: Array) -> Array:
    """NaN unless a is positive. (SciPy's takes time in proportion to the size of a negative argument.)"""
    return np.asarray(zeta(2, np.where(a > 0, a, np.nan)))


def stirling(a: Array) -> tuple[Array, Array, Array]:
    """a log(a) - a - log Gamma(a) and two derivatives, by series where the direct forms would cancel.

    The derivatives are log(a) - digamma(a) and 1 / a - trigamma(a). The series is Stirling's.
    """
    small, r = a < 40, 1 / np.maximum(a, 40)
    value = np.log(a / (2 * np.pi)) / 2 - r * (1 / 12 - r**2 * (1 / 360 - r**2 / 1260))
    first = r / 2 + r**2 * (1 / 12 - r**2 * (1 / 120 - r**2 / 252))
    second = -(r**2) / 2 - r**3 * (1 / 6 - r**2 * (1 / 30 - r**2 / 42))
    return (
        np.where(small, a * np.log(a) - a - gammaln(a), value),
        np.where(small, np.log(a) - digamma(a), first),
        np.where(small, 1 / a - trigamma(a), second),
    )


class Tail(NamedTuple):
    value: Array
    """log P(X > x)."""
    first: Array
    """Its first derivative in the shape."""
    second: Array
    """Its second derivative in the shape."""
    hazard: Array
    """x times the density over the survival: minus the derivative in log(x)."""


def log_gamma_survival(shape: ArrayLike, x: ArrayLike) -> Tail:
    """The log survival function of a gamma variable of scale 1, with derivatives at fixed x."""
    a = np.asarray(shape, dtype=float)
    return gamma_tail(a, np.log(np.asarray(x, dtype=float) / a), fixed_mean=False)


def gamma_tail(shape: Array, s: Array, *, fixed_mean: bool) -> Tail:
    """The same at x = shape * exp(s). With `fixed_mean`, s stays as it is while the shape varies."""
    size = np.broadcast_shapes(shape.shape, s.shape)
    with np.errstate(all="ignore"):
        arguments = np.stack(np.broadcast_arrays(shape, s, *stirling(shape))).reshape(5, -1)
        tails = np.empty((4, arguments.shape[1]))
        near_zero = arguments[0] * np.exp(arguments[1]) < _SERIES_BELOW
        for method, mask in (_by_series, near_zero), (_by_quadrature, ~near_zero):
            chosen = np.flatnonzero(mask)
            for part in (chosen[block] for block in slices(len(chosen), _AT_ONCE)):
                tails[:, part] = method(arguments[:, part], fixed_mean)
    return Tail(*tails.reshape(4, *size))


def _complement(log_lower: Array, first: Array, second: Array) -> tuple[Array, Array, Array]:
    """From log P and its derivatives to those of log(1 - P)."""
    lower, upper = np.exp(log_lower), -np.expm1(log_lower)
    odds = lower / upper
    return (
        np.where(lower < 0.5, np.log1p(-lower), np.log(upper)),
        -odds * first,
        -odds * (second + first**2 / upper),
    )


def _by_series(arguments: Array, fixed_mean: bool) -> Tail:
    """P(X < x) = x^a / Gamma(a + 1) * (1 + sum of (-x)^k / k! * a / (a + k))."""
    a, s, constant, gap, _ = arguments
    log_x = s + np.log(a)
    x, k = np.exp(log_x), np.arange(1, _SERIES_TERMS + 1)[:, None]
    reciprocal = 1 / (a + k)
    terms = np.cumprod(-x / k, axis=0) * reciprocal
    total = a * terms.sum(axis=0)
    terms *= k * reciprocal
    slope, bend = terms.sum(axis=0) / (1 + total), -2 * (terms * reciprocal).sum(axis=0) / (1 + total)
    log_factorial = np.where(a < 1e-3, polyval(a, _LOG_FACTORIAL), gammaln(a + 1))  # a + 1 would lose digits
    value, first, second = _complement(
        a * log_x - log_factorial + np.log1p(total),
        log_x - digamma(a + 1) + slope,
        bend - slope**2 - trigamma(a + 1),
    )
    hazard = np.exp(constant - a * excess(s) - value)
    if fixed_mean:  # x then moves with the shape
        second -= hazard * (2 * (s + gap - first) + (a - x + hazard - 1) / a) / a
        first -= hazard / a
    return Tail(value, first, second, hazard)


def _by_quadrature(arguments: Array, fixed_mean: bool) -> Tail:
    """Integrate the tail that leads away from the mean, in v = log(X / x), where it is smooth and falling.

    The derivatives of a log-probability are the mean and variance of the score over that tail.
    """
    a, s, constant, gap, gap_slope = arguments
    x, upper, decline = a * np.exp(s), s >= 0, a * np.expm1(s)
    end = np.where(upper, 2, -2) * _DEPTH / (np.abs(decline) + np.hypot(decline, np.sqrt(2 * _DEPTH * x)))
    for _ in range(3):
        end -= (x * np.expm1(end) - a * end - _DEPTH) / (x * np.expm1(end) + decline)
    v = _NODES[:, None] * end
    fall = x * np.expm1(v) - a * v
    density = np.exp(-fall)
    mass = _WEIGHTS @ density
    moving = fall if fixed_mean else v  # the part of the score that varies over the tail
    density *= moving
    mean = _WEIGHTS @ density / mass
    variance = _WEIGHTS @ (density * moving) / mass - mean**2
    if fixed_mean:
        first, second = gap - excess(s) - mean / a, gap_slope + variance / a**2
    else:
        first, second = gap + s + mean, gap_slope - 1 / a + variance
    log_density, width = constant - a * excess(s), mass * np.abs(end)
    away = log_density + np.log(width), first, second
    value, first, second = np.where(upper, away, _complement(*away))
    return Tail(value, first, second, np.where(upper, 1 / width, np.exp(log_density - value)))
