"""Differentiate a function of the parameters, for the delta method."""

from collections.abc import Callable

import numpy as np

from mlelab.foundations.arrays import Array, norm

# Steps in standard errors, longest first. Short ones are needed where a standard
# error is large beside the scale on which the function bends, as near a bound.
_STEPS = 0.1 / 4.0 ** np.arange(14)
_AGREED = 1e-8


def slopes_along(
    function: Callable[[Array], Array], theta: Array, axes: Array
) -> Array:
    """A line for each of the function's values: its slope along each column of `axes`.

    Each line is from the longest step that agrees with the next shorter one, or else
    from the step that agrees best. A line is NaN if no step gives finite values.
    """
    count = len(function(theta))
    best = np.full((count, axes.shape[1]), np.nan)
    least_gap = np.full(count, np.inf)
    longer = _central(function, theta, _STEPS[0] * axes) / _STEPS[0]
    previous = np.full_like(longer, np.nan)
    for step in _STEPS[1:]:
        shorter = _central(function, theta, step * axes) / step
        # Richardson: a quarter of the step has a sixteenth of the error.
        slopes = shorter + (shorter - longer) / 15
        gap = norm(slopes - previous) / norm(slopes)
        improved = (gap < least_gap) & (least_gap > _AGREED)
        best[improved] = slopes[improved]
        least_gap[improved] = gap[improved]
        if (least_gap <= _AGREED).all():
            break
        longer = shorter
        previous = slopes
    is_constant = np.isinf(least_gap) & (slopes == 0).all(axis=1)
    best[is_constant] = 0
    return best


def _central(function: Callable[[Array], Array], theta: Array, steps: Array) -> Array:
    """Half the change across each step, in a column."""
    changes = [function(theta + step) - function(theta - step) for step in steps.T]
    return np.transpose(changes) / 2
