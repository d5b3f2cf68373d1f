"""Check chapter 12's answer to tut2's Weibull exercise, for which tut2 prints none."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from mlelab.present import derivative
from mlelab.tools.audit import Claims

Array = NDArray[np.float64]

# Away from the maximum, where a wrong score might vanish too.
TRIAL = np.array([0.5, 0.7])


def check_derivatives(
    claims: Claims, x: Array, score_and_information: Callable[..., tuple[Array, Array]]
) -> None:
    def loglik(theta: Array) -> float:
        """As tut2 gives it."""
        a, b = theta
        log_hazards = len(x) * np.log(a * b) + (b - 1) * np.log(x).sum()
        return float(log_hazards - a * np.sum(x**b))

    def slope(theta: Array) -> Array:
        return derivative(loglik, theta)

    score, information = score_and_information(*TRIAL)
    right_score = np.allclose(score, slope(TRIAL))
    right_information = np.allclose(information, -derivative(slope, TRIAL))
    holds = right_score and right_information
    claims.check("derivatives", "(12.2) and (12.3)", holds=holds)
