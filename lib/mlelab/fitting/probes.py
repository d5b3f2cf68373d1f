"""Tests of a log-likelihood that use only its values, and so suit any model."""

from collections.abc import Sequence

import numpy as np

from mlelab.foundations.arrays import Array, Objective
from mlelab.foundations.noise import NoiseGauge
from mlelab.models.shared.model import Model

_POSITIONS = np.array([-1.9, -1.414, -0.773, -0.382, 0, 0.271, 1.0, 1.618, 1.99])
_GAUGE = NoiseGauge(_POSITIONS, degree=4)
_QUIET = 1e-6  # rounding noise that could change no interval
_LENGTHS = np.logspace(0, -6, 13)  # in standard errors


def loglik_noise(model: Model, theta: Array) -> float:
    """The rounding noise in the log-likelihood around `theta`."""
    # The first nudge changes how most results round, and nothing else. But a ratio
    # such as r / (r + 1), with r huge, needs the second before its last digit moves.
    noise, _ = _noise_and_range(model, theta, nudge=1e-10)
    wider_noise, wider_range = _noise_and_range(model, theta, nudge=1e-5)
    still_nearby = wider_range < 0.1
    return max(noise, wider_noise) if still_nearby else noise


def _noise_and_range(model: Model, theta: Array, nudge: float) -> tuple[float, float]:
    links = model.parameter_links
    moves = _POSITIONS[:, None] * nudge * links.sizes(theta)
    heights = model.loglik(links.to_range(links.to_line(theta) + moves))
    return _GAUGE(heights - heights[0]), float(np.ptp(heights))


def quiet_length(model: Model, path: Sequence[Array]) -> int:
    """How many iterates are left, once the last that only chased noise are dropped.

    Far out towards an asymptote, rounding can make any place look the highest.
    """
    length = len(path)
    if loglik_noise(model, path[-1]) <= _QUIET:
        return length
    allowed = max(_QUIET, 100 * loglik_noise(model, path[0]))
    while length > 1 and allowed < loglik_noise(model, path[length - 1]) < np.inf:
        length -= 1
    return length


def falls_as_predicted(
    objective: Objective, place: Array, root: Array, distance: float
) -> bool:
    """Whether the log-likelihood falls away from `place` as its information says.

    A slight curvature can be made by rounding, or by standing just beside a curved
    ridge. So along each column of `root`, some length that is well beyond the
    `distance` still to go must bring the parabola's fall, on both sides.
    """
    lengths = _LENGTHS[30 * distance < _LENGTHS]
    top = objective.evaluate(place[None], 0)[0]
    for axis in root.T:
        agrees = np.ones(len(lengths), dtype=bool)
        for side in (-1, 1):
            heights = objective.evaluate(place + side * lengths[:, None] * axis, 0)[0]
            ratio = (top - heights) / (lengths**2 / 2)
            agrees &= (ratio > 0.7) & (ratio < 1.4)
        if not agrees.any():
            return False
    return True
