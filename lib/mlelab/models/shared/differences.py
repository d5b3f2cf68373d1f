"""Derivatives of a weighted sum of rows by finite differences, whatever the units of the parameters.

The steps form a basis. Each is made as long as the function allows, and the basis is turned until the
curvatures along it are nearly uncorrelated: otherwise an uncentred predictor would cost every digit.
"""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mlelab.foundations.arrays import Array, outer

# From the rises at -2, -1, 1 and 2 steps: the first two derivatives, with errors of order step^4, and then
# the third and fourth differences, which show how far the function is from a parabola.
_PLACES = np.array([-2.0, -1, 1, 2])
_RULES = np.array([[1, -8, 8, -1], [-1, 16, 16, -1], [-3, 6, -6, 3], [3, -12, -12, 3]]) / 12
_SMOOTH = 4e-4  # the error of a plain central difference; that of the rules above is about its square
_RISE = 0.03  # the most that a step should change a row's log-likelihood
_FLAT = 1e-8  # a curvature this slight, over the longest step that is smooth, makes no peak


class Line(NamedTuple):
    """What four points along one step show."""

    step: Array
    differences: Array
    """A line for each of `_RULES`, and a column for each row."""
    rise: float
    roughness: float
    noisy: bool
    """Whether the roughness looks like rounding, which a shorter step would make worse."""


class Local(NamedTuple):
    """Derivatives, with the steps as the unit vectors."""

    steps: Array
    row_scores: Array
    information: Array
    doubt: Array
    """For each step, a curvature that could not be told from none."""


class Differences:
    """`rows(moves)` gives a line of the rows' log-likelihoods for each move from the point of interest."""

    def __init__(self, rows: Callable[[Array], Array], weight: Array) -> None:
        self.rows, self.weight = rows, weight

    def at(self, here: Array, steps: Array, order: int) -> Local:
        """Differentiate, given the rows' values at the point and a guess at the steps, one to a column."""
        self.here, self.size = here, 1 + 1e-4 * np.abs(here)
        first = local = self._along(steps, order)
        for _ in range(5 if order == 2 else 0):
            size, values, vectors, doubt = _spectrum(local)
            if np.abs(values).min() > 0.03 and (np.abs(values) > doubt).all():
                return local
            if len(steps) == 1 or not (np.abs(np.diag(local.information)) > local.doubt).all():
                break
            turn = vectors / np.sqrt(np.maximum(np.abs(values), 1e-10)) * (size.min() / size)[:, None]
            local = self._along(local.steps @ turn, order)
        return first

    def _along(self, steps: Array, order: int) -> Local:
        lines = [self._suited(step) for step in steps.T]
        steps = np.array([line.step for line in lines]).T
        scores, bends, thirds, errors = np.array([line.differences for line in lines]).swapaxes(0, 1)
        # The score fixes the estimate, so two more points take its error to the order of step^6.
        halves = self.rows(steps.T / 2) - self.rows(-steps.T / 2)
        scores = (64 * halves - 19 * scores - 16 * thirds / 3) / 45
        curvature = -bends @ self.weight
        information = np.diag(curvature)
        for i, j in combinations(range(len(lines)) if order == 2 else (), 2):
            both = -_RULES[1] @ self._rises(steps[:, i] + steps[:, j]) @ self.weight
            information[i, j] = information[j, i] = (both - curvature[i] - curvature[j]) / 2
        doubt = _FLAT + (np.abs(errors) + 1e-5 * np.abs(bends)) @ self.weight
        return Local(steps, scores.T, information, doubt)

    def _rises(self, step: Array) -> Array:
        return self.rows(_PLACES[:, None] * step) - self.here

    def _line(self, step: Array) -> Line:
        rises = self._rises(step)
        differences = _RULES @ rises
        first, second, third, fourth = np.abs(differences) @ self.weight
        if not np.isfinite(first + second + third + fourth):
            return Line(step, differences, np.inf, np.inf, False)
        roughness = max(third / (first + second + 1e-300), fourth / (second + 1e-3 * first + 1e-300))
        return Line(step, differences, (np.abs(rises[1:3]) / self.size).max(), roughness, fourth > third / 5)

    def _suited(self, step: Array) -> Line:
        """Lengthen or shorten a step until rounding matters little, then shorten it until it is smooth."""
        best = line = self._line(step)
        long_enough = line.rise > _RISE / 5 or (line.roughness > _SMOOTH / 50 and not line.noisy)
        if not (line.roughness < _SMOOTH and long_enough and line.rise < 6 * _RISE):
            best = line = self._with_rise(line)
            for _ in range(10):
                if best.roughness < _SMOOTH / 2 or (best.roughness < 0.03 and line is not best):
                    break
                line = self._line(line.step * max(np.sqrt(_SMOOTH / 5 / line.roughness), 0.05))
                if line.rise == 0:
                    break
                best = line if line.roughness < best.roughness else best
        while best.noisy and best.roughness > 1e-6:  # the function loses digits of its own
            line = self._line(3 * best.step)
            if not line.roughness < (best.roughness / 2 if line.noisy else max(best.roughness, _SMOOTH)):
                break
            best = line
        return best

    def _with_rise(self, given: Line) -> Line:
        """A step in this direction that changes some row by about `_RISE`, if there is one."""
        line, best, length, short, long = given, given, 1.0, 0.0, np.inf
        for _ in range(25):
            if _RISE / 2 < line.rise < 2 * _RISE:
                return line
            if line.rise < _RISE:
                short, best = length, line
            else:
                long = length
            if long < 1.5 * short:
                return best
            length *= np.clip((_RISE / max(line.rise, 1e-300)) ** 0.8, 1e-4, 1e4)
            if not 1.2 * short < length < long / 1.2 and short > 0 and long < np.inf:
                length = np.sqrt(short * long)
            line = self._line(length * given.step)
        return best if long < np.inf else given


def _spectrum(local: Local) -> tuple[Array, Array, Array, Array]:
    """The information's scale, its eigenvalues and vectors once scaled, and the doubt about each of them."""
    size = np.sqrt(np.abs(np.diag(local.information)) + local.doubt)
    values, vectors = np.linalg.eigh(np.nan_to_num(local.information / outer(size)))
    return size, values, vectors, (local.doubt / size**2) @ vectors**2


def trusted_information(local: Local) -> Array:
    """The information, with any curvature that is in doubt made negative, so that it passes for no peak."""
    size, values, vectors, doubt = _spectrum(local)
    if (values > doubt).all() or not np.isfinite(local.information).all():
        return local.information
    values = np.where(values > doubt, values, -np.maximum(np.abs(values), 1e-9))
    return np.asarray((vectors * values) @ vectors.T * outer(size))
