"""Tests of a log-likelihood that use only its values, and so suit any model."""

import numpy as np

from mlelab.foundations.arrays import Array, Objective
from mlelab.foundations.noise import NoiseGauge
from mlelab.models.shared.model import Model

_POSITIONS = np.array([-1.9, -1.414, -0.773, 0, 0.271, 1.0, 1.618])
_GAUGE = NoiseGauge(_POSITIONS, degree=2)
# Enough to change how every result rounds, and too little to change anything else.
_NUDGE = 1e-10
_LENGTHS = np.logspace(0, -6, 13)  # in standard errors


def loglik_noise(model: Model, theta: Array) -> float:
    """The rounding noise in the log-likelihood around `theta`."""
    links = model.parameter_links
    nudge = _NUDGE * links.sizes(theta)
    nearby = links.to_range(links.to_line(theta) + _POSITIONS[:, None] * nudge)
    heights = model.loglik(nearby)
    return _GAUGE(heights - heights[0])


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
