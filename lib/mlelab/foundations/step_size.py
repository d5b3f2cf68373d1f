"""Choose the length of a finite-difference step, whatever the parameters' units.

A step that is too short measures rounding, and one that is too long measures the
function somewhere else. The rows tell which: a good step changes some row's
log-likelihood by a few hundredths, and leaves every row close to a parabola.
"""

from typing import NamedTuple

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.foundations.row_sum import RowSum

POSITIONS = np.array([-2.0, -1.0, 1.0, 2.0])
"""Where a line is sampled, in steps from its centre."""
RULES = np.array(
    [
        [1, -8, 8, -1],  # the first derivative, with an error of order step^4
        [-1, 16, 16, -1],  # the second derivative, likewise
        [-3, 6, -6, 3],  # half the third difference
        [3, -12, -12, 3],  # a quarter of the fourth difference
    ]
) / 12  # fmt: skip
"""Weights for the changes at `POSITIONS`. The last two vanish for a parabola."""

# The relative error allowed in a plain central difference. That of the rules above
# is about its square, which leaves standard errors good to six digits.
_SMOOTH = 4e-4
# A log-likelihood bends on a scale of 1, so a change this small is nearly a parabola.
_RISE = 0.03
_TINY = 1e-300  # keeps 0 / 0 from a function that is flat


class Line(NamedTuple):
    """What the four `POSITIONS` along one step show."""

    step: Array
    rises: Array
    """The rise in the log-likelihood at each position."""
    differences: Array
    """A line for each of `RULES`, and a column for each row."""
    largest_change: float
    """The most that one step changes a row."""
    roughness: float
    """How far the rows are from parabolas, as a share of their change."""
    noisy: bool
    """Whether the roughness looks like rounding, which a shorter step makes worse."""


class StepChooser:
    """Tries steps from one place, where the rows' values are `rows`."""

    def __init__(self, surface: RowSum, place: Array, rows: Array) -> None:
        self.surface = surface
        self.place = place
        self.rows = rows
        # A huge row needs a change in proportion, or rounding would hide it.
        self._row_size = 1 + 1e-4 * np.abs(rows)

    def line(self, step: Array) -> Line:
        """Sample the function along a step."""
        moves = POSITIONS[:, None] * step
        changes = np.array(list(self.surface.changes(self.place, self.rows, moves)))
        rises = changes @ self.surface.weight
        differences = RULES @ changes
        first, second, third, fourth = np.abs(differences) @ self.surface.weight
        if not np.isfinite(first + second + third + fourth):
            self.surface.refused = self.place + moves[np.isfinite(rises).argmin()]
            return Line(step, rises, differences, np.inf, np.inf, noisy=False)
        slope_error = third / (first + second + _TINY)
        bend_error = fourth / (second + 1e-3 * first + _TINY)
        roughness = max(slope_error, bend_error)
        largest_change = (np.abs(changes[1:3]) / self._row_size).max()
        # Each difference of a smooth function is far smaller than the one before.
        noisy = fourth > third / 5
        return Line(step, rises, differences, largest_change, roughness, noisy)

    def suited(self, guess: Array) -> Line:
        """The line along the best step in the direction of `guess`."""
        line = self.line(guess)
        if not _good_enough(line):
            line = self._smoothed(self._with_usual_change(line))
        return self._clear_of_noise(line)

    def _with_usual_change(self, given: Line) -> Line:
        """A step that changes some row by about `_RISE`, if there is one."""
        line = given
        longest_short_line = given
        length = 1.0
        too_short = 0.0
        too_long = np.inf
        for _ in range(25):
            if _RISE / 2 < line.largest_change < 2 * _RISE:
                return line
            if line.largest_change < _RISE:
                too_short = length
                longest_short_line = line
            else:
                too_long = length
            if too_long < 1.5 * too_short:
                return longest_short_line
            # The change grows as the step or as its square, so aim between the two.
            shortfall = _RISE / max(line.largest_change, _TINY)
            length *= min(max(shortfall**0.8, 1e-4), 1e4)
            bracketed = too_short > 0 and too_long < np.inf
            if bracketed and not 1.2 * too_short < length < too_long / 1.2:
                length = np.sqrt(too_short * too_long)
            line = self.line(length * given.step)
        return longest_short_line if too_long < np.inf else given

    def _smoothed(self, line: Line) -> Line:
        """Shorten a step until the rows are near parabolas, or until it cannot help."""
        best = line
        for _ in range(10):
            past_the_best = best.roughness < 0.03 and line is not best
            if best.roughness < _SMOOTH / 2 or past_the_best:
                break
            # Roughness grows as the square of the step.
            factor = max(np.sqrt(_SMOOTH / 5 / line.roughness), 0.05)
            line = self.line(factor * line.step)
            if line.largest_change == 0:
                break
            if line.roughness < best.roughness:
                best = line
        return best

    def _clear_of_noise(self, best: Line) -> Line:
        """Lengthen a step for as long as that helps a function that loses digits."""
        while best.noisy and best.roughness > 1e-6:
            line = self.line(3 * best.step)
            allowed = best.roughness / 2 if line.noisy else max(best.roughness, _SMOOTH)
            if not line.roughness < allowed:
                break
            best = line
        return best


def _good_enough(line: Line) -> bool:
    """Whether a step is smooth, and could not be much longer."""
    nearly_rough = line.roughness > _SMOOTH / 50 and not line.noisy
    long_enough = line.largest_change > _RISE / 5 or nearly_rough
    short_enough = line.roughness < _SMOOTH and line.largest_change < 6 * _RISE
    return long_enough and short_enough
