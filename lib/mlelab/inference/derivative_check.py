"""Compare derivatives that were worked out by hand with finite differences."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, outer
from mlelab.models.custom import Custom
from mlelab.models.shared.model import Model

Derivative = Callable[[Array], ArrayLike]


def check_derivatives(
    model: Model,
    theta: ArrayLike,
    *,
    score: Derivative | None = None,
    information: Derivative | None = None,
) -> dict[str, float]:
    """Compare a score and an information with finite differences of `model.loglik`.

    Parameters
    ----------
    model : Model
        Supplies the log-likelihood.
    theta : array_like
        Where to compare. Keep away from the maximum, where a wrong score may vanish.
    score, information : function, optional
        Functions of theta to check; by default the model's own.

    Returns
    -------
    dict
        The largest relative error of the "score" and of the "information". Right ones
        are below about 1e-5.

    Raises
    ------
    ValueError
        If a function returns the wrong number of values.

    Examples
    --------
    >>> from mlelab import check_derivatives, models
    >>> model = models.Exponential([1, 2, 6])
    >>> errors = check_derivatives(model, [2], score=lambda mean: 9 / mean**2)
    >>> errors["score"] > 0.1, errors["information"] < 1e-5
    (True, True)
    """
    theta = np.atleast_1d(np.asarray(theta, dtype=float))

    def as_one_row(theta: Array, _: None) -> Array:
        return model.loglik(theta)

    numerical = Custom(as_one_row, theta, data=(None,), names=model.names)
    _, slope, curvature = numerical.evaluate(theta, 2)
    # An entry near 0 is judged beside the others, in a way that units cannot change.
    unit = np.sqrt(np.abs(np.diag(curvature)))
    given_score = (score or model.score)(theta.copy())
    given_information = (information or model.information)(theta.copy())
    return {
        "score": _error("score", given_score, slope, unit),
        "information": _error("information", given_information, curvature, outer(unit)),
    }


def _error(name: str, returned: ArrayLike, truth: Array, floor: Array) -> float:
    """The largest error, relative to the true entry or to `floor` if that is larger."""
    given = np.asarray(returned, dtype=float)
    if given.size != truth.size:
        raise ValueError(
            f"the {name} must have shape {truth.shape}; it has shape {given.shape}"
        )
    errors = np.abs(given.reshape(truth.shape) - truth)
    return float((errors / np.maximum(np.abs(truth), floor)).max())
