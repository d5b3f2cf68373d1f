"""The greatest Weibull log-likelihood at each of a series of shapes.

Write z = shape * log(t) - x'gamma. At a fixed shape the log-likelihood is concave in
gamma, whatever the censoring or entry, so Newton's method cannot go astray. And gamma
stays moderate as the shape falls to 0, while the coefficients, gamma / shape, do not.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.models.shared.design_matrix import weighted_gram
from mlelab.models.shared.weibull_lifetimes import WeibullLifetimes

ROUNDING = 1e-12
"""The rounding error of a maximised log-likelihood, for each observation."""
_NEWTON_STEPS = 100
_HALVINGS = 14  # they take a shape down by a factor of 16,000


class Peak(NamedTuple):
    """The maximum at one shape."""

    shape: float
    loglik: float
    gamma: Array


def follow(
    data: WeibullLifetimes, predictors: Array, shapes: Iterable[float]
) -> Iterator[Peak]:
    """The peak at each shape in turn. `predictors` should be standardised."""
    # Begin on a line through the ages. From there, gamma is nearly linear in the shape.
    aged = data._end > 0
    logs = np.log(data._end[aged])
    slope = np.linalg.lstsq(predictors[aged], logs)[0]
    last = Peak(0.0, np.nan, np.zeros_like(slope))
    for shape in shapes:
        guess = last.gamma + slope * (shape - last.shape)
        peak = _maximise(data, predictors, shape, guess)
        yield peak
        if last.shape:
            slope = (peak.gamma - last.gamma) / (shape - last.shape)
        last = peak


def descend(data: WeibullLifetimes, predictors: Array, shape: float) -> Peak:
    """A start near the best shape, if that is well below `shape`.

    The way to a small shape is a ridge along which log(scale) goes as 1 / shape. The
    default method can need hundreds of steps to follow so sharp a curve.
    """
    peaks: list[Peak] = []
    for peak in follow(data, predictors, shape / 2.0 ** np.arange(_HALVINGS)):
        peaks.append(peak)
        if len(peaks) > 1 and not peak.loglik > peaks[-2].loglik:
            break
    else:
        return peaks[-1]
    if len(peaks) == 2 or not np.isfinite(peaks[-3].loglik + peaks[-1].loglik):
        return peaks[-2]
    # The top of the parabola through the last three, at shapes s, 2 s and 4 s.
    high, middle, low = peaks[-3:]
    rise = middle.loglik - low.loglik
    fall = middle.loglik - high.loglik
    top = low.shape * (6 * rise + 1.5 * fall) / (2 * rise + fall)
    return _maximise(data, predictors, top, middle.gamma)


def _maximise(
    data: WeibullLifetimes, predictors: Array, shape: float, gamma: Array
) -> Peak:
    """Newton's method with step halving, from this gamma."""

    def evaluate(gamma: Array) -> tuple[float, Array, Array]:
        log_scale = predictors @ gamma / shape - np.log(data._longest)
        term = data._terms(np.array(shape), log_scale, slice(None))
        information = weighted_gram(predictors.T, -term.by_z_twice)
        return float(term.loglik), -term.by_z @ predictors, information

    loglik, score, information = evaluate(gamma)
    tolerance = ROUNDING * data.n / 100
    for _ in range(_NEWTON_STEPS):
        if not np.isfinite(information).all():
            return Peak(shape, -np.inf, gamma)
        # Where the log-likelihood is nearly straight, damping keeps a step near 10.
        damping = np.abs(score).max() / 10 * np.eye(len(gamma))
        step = np.linalg.lstsq(information + damping, score)[0]
        while score @ step > tolerance:
            trial = evaluate(gamma + step)
            if trial[0] > loglik:
                break
            step /= 2
        else:
            break
        gamma = gamma + step
        loglik, score, information = trial
    return Peak(shape, loglik, gamma)
