"""Measure the information with few evaluations, where its shape is roughly known.

The steps are short and nearly uncorrelated, so plain central differences are precise.
Their errors are measured too, and if those are not tiny nothing is confirmed: the
careful climb then takes over.
"""

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.foundations.curvature import Curvature
from mlelab.foundations.noise import NoiseGauge
from mlelab.foundations.row_sum import RowSum
from mlelab.foundations.step_size import POSITIONS, RULES
from mlelab.solvers.damped_newton import Ascent

# Relative to a change of 1 in a row, a second difference errs by about step^2 from
# the function's shape, and by noise / step^2 from rounding. This makes both small.
_STEP = 4e-4
# The relative error allowed in the information from each cause. A standard error,
# being a square root, gets half of it.
_ACCURACY = 6e-6
_UNEVEN = np.array([-1.618, -1.0, -0.271, 0.773, 1.414, 1.9])
_GAUGE = NoiseGauge(np.append(0, _UNEVEN), degree=3)


def confirm_peak(surface: RowSum, place: Array, axes: Array) -> Ascent:
    """Measure at `place` and take a Newton step, with a `curvature` if all is well.

    Each column of `axes` should change a typical row's log-likelihood by about 1.
    """
    path = [place]
    for _ in range(2):
        measured = _measure(surface, path[-1], _STEP * axes)
        if measured is None:
            break
        curvature, change_per_step = measured
        if not curvature.surrounds_peak:
            break
        path.append(path[-1] + curvature.newton_move)
        steps_moved = curvature.root @ (curvature.score @ curvature.root)
        drift = np.abs(steps_moved).max() * change_per_step
        if drift < _ACCURACY and curvature.distance < 1e-2:
            return Ascent(path, curvature)
    return Ascent(path)


def _measure(
    surface: RowSum, place: Array, steps: Array
) -> tuple[Curvature, float] | None:
    """The curvature, and the share by which it changes over a step; None if rough."""
    rows = surface.rows(place)
    total = surface.weight @ rows
    size = len(place)

    def rises(positions: Array, steps: Array) -> Array:
        """A line for each step. Differences of totals are precise enough here."""
        places = place + positions[:, None] * steps[:, None, :]
        each_place = surface.each(places.reshape(-1, size))
        totals = np.array([surface.weight.dot(moved) for moved in each_place])
        return np.reshape(totals - total, (len(steps), len(positions)))

    lines = rises(POSITIONS, steps.T)
    score, second, half_third, quartic = RULES @ lines.T
    every_direction = steps.sum(axis=1) / np.sqrt(size)
    noise = _GAUGE(np.append(0, rises(_UNEVEN, every_direction[None])))
    noise = max(noise, surface.least_noise(rows), float(np.spacing(abs(total))))
    error = np.abs(quartic) + 10 * noise  # so few values may understate the noise
    if not (error < _ACCURACY * -second).all():
        return None

    information = np.diag(-second)
    i, j = np.triu_indices(size, 1)
    both = rises(np.array([-1.0, 1.0]), steps.T[i] + steps.T[j]).sum(axis=1)
    plain_second = lines[:, 1] + lines[:, 2]
    information[i, j] = (plain_second[i] + plain_second[j] - both) / 2
    information[j, i] = information[i, j]
    # So large a doubt passes only curvatures that the errors leave accurate.
    doubt = error / _ACCURACY
    each_noise = np.full(size, noise)
    curvature = Curvature(steps, score, information, each_noise, doubt, noise)
    change_per_step = max(2 * np.abs(half_third / second).max(), _STEP)
    return curvature, change_per_step
