"""The Weibull log-likelihood of lifetimes, however they were recorded.

With z = shape * log(t / scale), the cumulative hazard at age t is H(t) = exp(z). A
unit's log-likelihood is the sum of at most two terms:

    it survived from entry to time          -(H(time) - H(entry))
    and then failed at once                 log(shape) + z - log(time)
    or failed at some age up to upper       log(1 - exp(-(H(upper) - H(time))))

Each term is a concave function f(s), where s is z plus something that depends on the
shape alone. So one chain rule serves all three, with or without predictors. All
derivatives here are in log(scale) and log(shape).
"""

from typing import NamedTuple

import numpy as np

from mlelab.foundations.arrays import Array, dot

LOG_ZERO = -1e100
"""Stands for log(0). It stays finite when squared, and gives 0 when multiplied by 0."""
_LARGEST_EXPONENT = 700.0  # exp() overflows at 709.8
_LOG_CERTAIN = 7.0  # the chance of surviving a hazard of e^7 underflows to 0
_SERIES_BELOW = 0.01  # the series below is then good to 14 digits


class Term(NamedTuple):
    """One term of the log-likelihood, weighted by the rows' counts.

    The first three fields are sums over rows. The others have a value for each row,
    since a regression must still multiply them by the predictors.
    """

    loglik: Array
    by_shape: Array
    by_shape_twice: Array
    by_z: Array
    """The derivative in z. Times -shape, it is the derivative in log(scale)."""
    by_z_twice: Array
    """Times shape squared, it is the second derivative in log(scale)."""
    mixed: Array
    """Times -shape, it is the second derivative in log(scale) and log(shape)."""

    def plus(self, other: "Term") -> "Term":
        """The sum of two terms for the same rows."""
        return Term(*map(np.add, self, other))


class _Curve(NamedTuple):
    """A function's values and its first two derivatives."""

    value: Array
    first: Array
    second: Array


def survival(shape: Array, z: Array, log_width: Array | None, weight: Array) -> Term:
    """The term for living through a period that ends at `z`.

    `log_width` is log(log(end / beginning)), or None if all periods begin at age 0.
    """
    log_hazard = _log_hazard_over(shape, z, log_width)
    # The cap keeps a row with a count of 0 from giving 0 times infinity.
    loglik = np.exp(np.minimum(log_hazard.value, _LARGEST_EXPONENT)) * weight
    np.negative(loglik, out=loglik)
    return _chain_rule(_Curve(loglik, loglik, loglik), log_hazard)


def plain_survival(z: Array, weight: Array) -> Term:
    """`survival` from age 0, with every field summed.

    This is nearly all the work of a plain fit. Here f and both its derivatives are
    -exp(z), and s and both of its are z, so three sums in place give everything.
    """
    hazard = np.minimum(z, _LARGEST_EXPONENT)
    np.exp(hazard, out=hazard)
    hazard *= weight
    loglik = -hazard.sum(axis=-1)
    hazard *= z
    once = -hazard.sum(axis=-1)
    twice = -dot(hazard, z)
    return Term(loglik, once, once + twice, loglik, loglik, once + loglik)


def exact_failure(shape: Array, z: Array, log_time: Array, weight: Array) -> Term:
    """The term for failing at a known age: the log of the hazard rate there."""
    loglik = weight * (np.log(shape) + z - log_time)
    # This is `_chain_rule` where f' is 1, f'' is 0, and s is z + log(shape).
    zero = np.zeros(loglik.shape)
    by_z = zero + weight
    total_z = dot(by_z, z)
    by_shape = total_z + weight.sum(axis=-1)
    return Term(loglik.sum(axis=-1), by_shape, total_z, by_z, zero, by_z)


def interval_failure(shape: Array, z: Array, log_width: Array, weight: Array) -> Term:
    """The term for failing within a period that ends at `z`, having begun it alive."""
    log_hazard = _log_hazard_over(shape, z, log_width)
    value, first, second = _log_failure_chance(log_hazard.value)
    weighted = _Curve(weight * value, weight * first, weight * second)
    return _chain_rule(weighted, log_hazard)


def _chain_rule(f: _Curve, s: _Curve) -> Term:
    """Differentiate f(s), from the derivatives of f in s and of s in log(shape)."""
    first_by_shape = f.second * s.first
    return Term(
        loglik=f.value.sum(axis=-1),
        by_shape=dot(f.first, s.first),
        by_shape_twice=dot(first_by_shape, s.first) + dot(f.first, s.second),
        by_z=f.first,
        by_z_twice=f.second,
        mixed=first_by_shape + f.first,
    )


def _log_hazard_over(shape: Array, z: Array, log_width: Array | None) -> _Curve:
    """log(H(end) - H(beginning)), with its derivatives in log(shape).

    The difference would lose every digit for a narrow period. It equals H(end) times
    1 - exp(-shape * log(end / beginning)), and that factor loses none.
    """
    if log_width is None:
        return _Curve(z, z, z)
    factor = _log_failure_chance(np.log(shape) + log_width)
    return _Curve(z + factor.value, z + factor.first, z + factor.second)


def _log_failure_chance(log_hazard: Array) -> _Curve:
    """log(1 - exp(-hazard)), with its derivatives in log(hazard)."""
    hazard = np.exp(np.clip(log_hazard, -_LARGEST_EXPONENT, _LOG_CERTAIN))
    survives = np.exp(-hazard)
    fails = -np.expm1(-hazard)
    # Take the log by way of whichever chance is the smaller (Maechler, 2012,
    # "Accurately computing log(1 - exp(-|a|))"). The cap only avoids a warning.
    when_likely = np.log1p(-np.minimum(survives, 0.5))
    value = np.where(survives < 0.5, when_likely, np.log(fails))
    # Below the lower clip the chance equals the hazard, so put back what was cut off.
    value += np.minimum(log_hazard + _LARGEST_EXPONENT, 0)
    first = hazard * survives / fails
    # For a small hazard 1 - first cancels, so use the Bernoulli series of `first`.
    series = -hazard * (1 / 2 + hazard * (1 / 12 - hazard**2 / 720))
    log_slope = np.where(hazard < _SERIES_BELOW, series, 1 - hazard - first)
    return _Curve(value, first, first * log_slope)
