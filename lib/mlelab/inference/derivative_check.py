"""Compare derivatives that were worked out by hand with finite differences."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, outer
from mlelab.models.custom import Custom
from mlelab.models.shared.model import Model

Derivative = Callable[[Array], ArrayLike]


def check_derivatives(
    model: Model, theta: ArrayLike, *, score: Derivative | None = None, information: Derivative | None = None
) -> dict[str, float]:
    """The largest relative error in a "score" and an "information": these functions, or else the model's.

    Right ones come below about 1e-5. Check away from the maximum, where even a wrong score may vanish.
    """
    point = np.atleast_1d(np.asarray(theta, dtype=float))
    numerical = Custom(lambda theta, _: model.loglik(theta), point, data=(None,), names=model.names)
    _, slope, curvature = numerical.evaluate(point, 2)
    unit = np.sqrt(np.abs(np.diag(curvature)))  # an entry near 0 is judged beside the others, in any units
    errors = {}
    for name, function, truth, floor in (
        ("score", score or model.score, slope, unit),
        ("information", information or model.information, curvature, outer(unit)),
    ):
        given = np.asarray(function(point.copy()), dtype=float)
        if given.size != truth.size:
            raise ValueError(f"the {name} must have shape {truth.shape}; it has shape {given.shape}")
        errors[name] = float(
            (np.abs(given.reshape(truth.shape) - truth) / np.maximum(np.abs(truth), floor)).max()
        )
    return errors
