"""Which way to go. A direction that does not exist is NaN."""

from collections.abc import Callable
from typing import Any

import numpy as np

from mlelab.foundations.arrays import Array, Objective, norm
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.linear import SINGULAR, Spectrum

Direction = Callable[[Objective, Evaluation], Array]


def newton(objective: Objective, here: Evaluation) -> Array:
    """Solve information @ direction = score."""
    return _solve(here.information, here.score)


def scoring(objective: Any, here: Evaluation) -> Array:
    """Newton's direction, with the expected information in place of the observed."""
    return _solve(objective.expected_information(here.theta), here.score)


def gradient(objective: Objective, here: Evaluation) -> Array:
    """The mean score, so that a step size means the same at any sample size."""
    return here.score / objective.n


def regularised(objective: Objective, here: Evaluation) -> Array:
    """Newton's direction, made uphill and of bounded length.

    The damping vanishes with the score, so near a maximum this is Newton's own.
    """
    radius = 10 * (1 + norm(here.theta))
    damping = norm(here.score) / radius
    identity = np.eye(here.theta.shape[1])
    spectrum = Spectrum.of(here.information + damping[:, None, None] * identity)
    # With only the sizes of the curvatures, the direction leads uphill.
    sizes = np.maximum(np.abs(spectrum.values), SINGULAR)
    direction = spectrum._replace(values=sizes).solve(here.score)
    return direction / np.maximum(1, norm(direction) / radius)[:, None]


def _solve(matrix: Array, score: Array) -> Array:
    spectrum = Spectrum.of(matrix)
    return np.where(spectrum.singular[:, None], np.nan, spectrum.solve(score))
