"""Derivatives of a sum of rows by finite differences, with their errors.

The steps form a basis. Each is made as long as the function allows, and the basis is
turned until the curvatures along it are nearly uncorrelated: otherwise an uncentred
predictor would cost every digit.
"""

from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.foundations.curvature import Curvature
from mlelab.foundations.noise import NoiseGauge
from mlelab.foundations.row_sum import RowSum
from mlelab.foundations.step_size import POSITIONS, RULES, Line, StepChooser

_HALVES = np.array([-0.5, 0.5])
_UNEVEN = np.array([-1.618, -0.271, 0.773, 1.414])  # any with no common divisor
_GAUGED = np.concatenate([[0], POSITIONS, _HALVES, _UNEVEN])
_GAUGE = NoiseGauge(_GAUGED, degree=6)
_TINY = 1e-300
# The least eigenvalue, with a unit diagonal, that magnifies errors little enough.
_UNCORRELATED = 0.03
_NOISE_MARGIN = 100
"""A curvature counts only if it is this many times the noise.

The rule for a curvature triples the noise, so one that counts is good to about 3%.
"""


class _Section(NamedTuple):
    """The log-likelihood along one step."""

    step: Array
    slope: float
    curvature: float
    cubic: float
    quartic: float
    """With `cubic`, how far the section is from a parabola: see `RULES`."""
    noise: float

    @property
    def error(self) -> float:
        """The relative error of the curvature."""
        return self._error_from_noise + self._error_from_shape

    @property
    def mostly_noise(self) -> bool:
        """Whether `error` calls for a longer step, rather than a shorter."""
        shape_is_noise = max(abs(self.cubic), abs(self.quartic)) < 10 * self.noise
        return shape_is_noise or self._error_from_noise > self._error_from_shape

    @property
    def _error_from_noise(self) -> float:
        return 3 * self.noise / (abs(self.curvature) + _TINY)

    @property
    def _error_from_shape(self) -> float:
        """Of order step^4, as both these terms are."""
        size = abs(self.curvature) + _TINY
        return (self.cubic / size) ** 4 + (self.quartic / size) ** 2


class Differences:
    """Differentiates `surface` at one place, where the rows' values are `rows`."""

    def __init__(self, surface: RowSum, place: Array, rows: Array) -> None:
        self._surface = surface
        self._place = place
        self._rows = rows
        self._chooser = StepChooser(surface, place, rows)

    def row_scores(self, guesses: Array) -> tuple[Array, Array]:
        """The steps chosen from `guesses`, and each row's slope along each of them."""
        lines = [self._chooser.suited(guess) for guess in guesses.T]
        slopes = []
        for line in lines:
            moves = _HALVES[:, None] * line.step
            behind, ahead = self._surface.changes(self._place, self._rows, moves)
            slopes.append(_slope(line.differences, ahead - behind))
        steps = [line.step for line in lines]
        return np.transpose(steps), np.transpose(slopes)

    def curvature(self, guesses: Array) -> Curvature:
        """The score and the information, given a guess at each step in a column."""
        first = self._along(guesses)
        latest = first
        for _ in range(6):
            scale, values, vectors, doubt = latest.axes
            sizes = np.abs(values)
            if sizes.min() > _UNCORRELATED and (sizes > doubt).all():
                return latest
            each_step_bends = np.abs(np.diag(latest.information)) > latest.doubt
            if len(values) == 1 or not each_step_bends.all():
                break
            # Along the principal axes, a slight curvature is no longer the small
            # difference between large ones.
            turn = vectors / np.sqrt(np.maximum(sizes, 1e-10))
            turn *= (scale.min() / scale)[:, None]
            latest = self._along(latest.steps @ turn)
        # A slight curvature that no turn could confirm proves nothing.
        slightest = np.abs(first.axes.values).min()
        if slightest > _UNCORRELATED:
            return first
        unconfirmed = 2 * slightest * np.abs(np.diag(first.information))
        return replace(first, doubt=first.doubt + unconfirmed)

    def _along(self, guesses: Array) -> Curvature:
        """`curvature`, without turning the steps."""
        sections = [self._clearest_section(guess) for guess in guesses.T]
        steps, score, diagonal, cubic, quartic, noise = map(np.array, zip(*sections))
        information = np.diag(diagonal)
        for i, j in combinations(range(len(steps)), 2):
            both = self._bend(steps[i] + steps[j])
            information[i, j] = (both - diagonal[i] - diagonal[j]) / 2
            information[j, i] = information[i, j]
        doubt = 2 * np.abs(cubic) + np.abs(quartic) + _NOISE_MARGIN * noise
        rounding = max(map(self._rounding, sections))
        return Curvature(steps.T, score, information, noise, doubt, rounding)

    def _rounding(self, section: _Section) -> float:
        """The section's noise, unless it vanishes over a far shorter step.

        Across flat ground a step grows until it meets a cliff, which is not noise.
        """
        if abs(section.curvature) > _NOISE_MARGIN * section.noise:
            return section.noise
        short_noise = _GAUGE(self._rises(_GAUGED, section.step / 1000))
        if short_noise > section.noise / 100:
            return section.noise
        return max(short_noise, self._surface.least_noise(self._rows))

    def _bend(self, step: Array) -> float:
        """The curvature along a sum of two steps, which may go where neither does."""
        for share in (1, 1 / 3, 1 / 9):
            bend = -RULES[1] @ self._rises(POSITIONS, share * step) / share**2
            if np.isfinite(bend):
                break
        return float(bend)

    def _clearest_section(self, guess: Array) -> _Section:
        """The section along a suitable step, resized to balance its two errors.

        A step that suits each row may not suit their sum, in which most of the
        rows' curvatures can cancel.
        """
        best = self._section(self._chooser.suited(guess))
        for _ in range(6):
            if not best.error > 1e-6:
                break
            factor = 3 if best.mostly_noise else 1 / 3
            other = self._section(self._chooser.line(factor * best.step))
            # While noise hides the curvature, `error` is itself mere noise.
            hidden = abs(best.curvature) < 10 * best.noise
            worth_going_on = hidden and other.noise < 3 * best.noise
            if not (other.error < best.error / 2 or worth_going_on):
                break
            best = other
        return best

    def _section(self, line: Line) -> _Section:
        """Add the values that a precise slope and the noise need."""
        halves = self._rises(_HALVES, line.step)
        uneven = self._rises(_UNEVEN, line.step)
        noise = _GAUGE(np.concatenate([[0], line.rises, halves, uneven]))
        noise = max(noise, self._surface.least_noise(self._rows))
        differences = RULES @ line.rises
        slope = float(_slope(differences, halves[1] - halves[0]))
        _, second, cubic, quartic = differences
        return _Section(line.step, slope, -second, cubic, quartic, noise)

    def _rises(self, positions: Array, step: Array) -> Array:
        return self._surface.rises(self._place, self._rows, positions[:, None] * step)


def _slope(differences: Array, across_halves: Array) -> Array:
    """A slope with an error of order step^6, by Richardson's extrapolation.

    The score fixes the estimate, so it is worth two more values than the rest.
    """
    first, _, third, _ = differences
    return np.asarray((64 * across_halves - 19 * first - 16 * third / 3) / 45)
