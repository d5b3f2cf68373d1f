"""The quick climb, for a likelihood that has no derivatives of its own.

Near the maximum of a true model, the sum of the outer products of the rows' scores is
close to the information (Berndt, Hall, Hall and Hausman, 1974). That sum costs one
evaluation for each parameter, where the information costs two for each pair. So the
climb steps by the sum, and measures the information once, at the end.
"""

import numpy as np

from mlelab.foundations.arrays import Array, Index, outer
from mlelab.foundations.row_sum import RowSum
from mlelab.solvers.damped_newton import Ascent
from mlelab.solvers.linear import Spectrum
from mlelab.solvers.peak_check import confirm_peak

# A climb that needs more is in a valley, which suits the careful one better.
_MOST_ITERATIONS = 60
# A forward difference is best when it changes about half of a row's sixteen digits.
_RELATIVE_CHANGE = 1e-7
# With less than this still to gain for each row, the information is within about a
# millionth of that at the peak.
_GAIN_LEFT = 5e-12

Secant = tuple[Array, Array]
"""A move, and the fall in the score over it."""


def climb_quickly(surface: RowSum, start: Array, sizes: Array, limit: int) -> Ascent:
    """Climb from `start`. The result has a `curvature` only if a peak is confirmed.

    `sizes` is a rough guess at the size of each coordinate.
    """
    path = [start]
    rows = surface.rows(start)
    scorer = _ForwardDifferences(surface, _RELATIVE_CHANGE * sizes)
    search = _DampedSearch(surface)
    secants: list[Secant] = []
    score_before = None
    for _ in range(min(limit, _MOST_ITERATIONS)):
        place = path[-1]
        row_scores = scorer.row_scores(place, rows)
        score = row_scores @ surface.weight
        products = (row_scores * surface.weight) @ row_scores.T
        if not np.isfinite(products).all():
            break
        if score_before is not None:
            secants.append((place - path[-2], score_before - score))
        score_before = score
        information = _corrected(products, secants)
        # A forward difference gives the slope half an increment further on.
        score = score + scorer.increments * np.diag(information) / 2

        root = Spectrum.of(information).inverse_root()
        standardised = score @ root
        total_spread = _total_spread(rows, surface.weight)
        if standardised @ standardised < _GAIN_LEFT * total_spread:
            near_peak = place + root @ standardised
            ending = confirm_peak(surface, near_peak, np.sqrt(total_spread) * root)
            return Ascent(path + ending.path, ending.curvature)
        found = search.step(place, rows, score, information)
        if found is None:
            break
        move, rows = found
        path.append(place + move)
    return Ascent(path)


def _total_spread(rows: Array, weight: Array) -> float:
    """The number of observations, times the spread of their log-likelihoods.

    The spread is near 1 for a likelihood, but anything for a bare sum of squares.
    """
    count = weight.sum()
    mean = weight @ rows / count
    spread = np.sqrt(weight @ (rows - mean) ** 2 / count)
    return float(count * max(spread, 1e-3 * abs(mean)))


def _corrected(products: Array, secants: list[Secant]) -> Array:
    """The outer products, made to agree with how the score was seen to change.

    Where the model is wrong they are not the information, and would converge slowly.
    Each recent move mends them by the update of BFGS.
    """
    concave = [(move, fall) for move, fall in secants if move @ fall > 0]
    if not concave:
        return products
    last_move, last_fall = concave[-1]
    last_bend = last_move @ last_fall
    ratio = last_bend / (last_move @ products @ last_move)
    information = products if 1 / 2 < ratio < 2 else ratio * products
    for move, fall in concave[-5:]:
        # A far longer move than the last saw another part of the surface.
        if move @ fall < 1000 * last_bend:
            expected = information @ move
            information = information - outer(expected) / (move @ expected)
            information = information + outer(fall) / (move @ fall)
    return information


class _ForwardDifferences:
    """Each row's score, by increments that adapt to the parameters' units."""

    def __init__(self, surface: RowSum, increments: Array) -> None:
        self._surface = surface
        self.increments = increments
        self._factors = np.ones(len(increments))  # by which each should have differed

    def row_scores(self, place: Array, rows: Array) -> Array:
        """A line for each coordinate, and a column for each row."""
        wanted = _RELATIVE_CHANGE * np.sqrt(rows @ rows)
        scores = np.empty((len(place), len(rows)))
        pending = np.arange(len(place))
        for _ in range(4):
            self._resize(place, pending)
            moves = np.diag(self.increments)[pending]
            for j, change in zip(pending, self._surface.changes(place, rows, moves)):
                np.divide(change, self.increments[j], out=scores[j])
                size = np.sqrt(change @ change)
                factor = wanted / size if np.isfinite(size) else 0
                self._factors[j] = min(max(factor, 1e-4), 1e4)
            pending = np.flatnonzero((self._factors < 1 / 500) | (self._factors > 500))
            if not pending.size:
                break
        self._factors[pending] = 1  # no increment suits these, so chase none further
        return scores

    def _resize(self, place: Array, chosen: Index) -> None:
        self.increments[chosen] *= self._factors[chosen]
        at_least = 16 * np.spacing(np.abs(place))
        # Adding and subtracting gives the increment that floating point really makes.
        self.increments = (place + np.maximum(self.increments, at_least)) - place


class _DampedSearch:
    """Steps with Marquardt's damping, which rises after a failure and then fades."""

    def __init__(self, surface: RowSum) -> None:
        self._surface = surface
        self._damping = 0.0

    def step(
        self, place: Array, rows: Array, score: Array, information: Array
    ) -> tuple[Array, Array] | None:
        """A move uphill and the rows' values after it, or None if none is found."""
        diagonal = np.diag(np.diag(information))
        for attempt in range(12):
            spectrum = Spectrum.of(information + self._damping * diagonal)
            spectrum = spectrum._replace(values=np.maximum(spectrum.values, 1e-12))
            move = 0.4**attempt * spectrum.solve(score)
            gain, new_rows = self._try(place + move, rows)
            if gain > 0.1 * (score @ move):
                break
            self._damping = max(10 * self._damping, 1e-4)
        else:
            return None
        self._damping /= 30
        # Far from the peak the outer products are too large, and the move too short.
        while attempt == 0 and gain > 0.75 * (score @ move):
            further, further_rows = self._try(place + 2 * move, rows)
            if not further > gain:
                break
            move = 2 * move
            gain = further
            new_rows = further_rows
        return move, new_rows

    def _try(self, place: Array, rows_before: Array) -> tuple[float, Array]:
        """The gain at a place, which is NaN unless it is finite, and its rows."""
        rows = self._surface.rows(place)
        gain = self._surface.weight @ (rows - rows_before)
        return (float(gain) if np.isfinite(gain) else np.nan), rows
