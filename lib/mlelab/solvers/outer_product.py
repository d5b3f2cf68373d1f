"""The quick climb, for a likelihood that has no derivatives of its own.

Near the maximum of a true model, the sum of the outer products of the rows' scores is
close to the information (Berndt, Hall, Hall and Hausman, 1974). That sum costs one
evaluation for each parameter, where the information costs two for each pair. So the
climb steps by the sum, and measures the information once, at the end. Where
`row_curvature` can weight the products to suit each row, it steps by that sum instead.
"""

from typing import NamedTuple

import numpy as np

from mlelab.foundations.arrays import Array, Index, outer
from mlelab.foundations.row_sum import RowSum
from mlelab.solvers.damped_newton import Ascent
from mlelab.solvers.linear import Spectrum
from mlelab.solvers.peak_check import confirm_peak
from mlelab.solvers.row_curvature import information_by_rows

# A climb that needs more is in a valley, which suits the careful one better.
_MOST_ITERATIONS = 60
# A forward difference is best when it changes about half of a row's sixteen digits.
_RELATIVE_CHANGE = 1e-7
# With less than this still to gain for each row, the information is within about a
# millionth of that at the peak.
_GAIN_LEFT = 5e-12


class _Secant(NamedTuple):
    """What one move showed of the information."""

    move: Array
    bend: float
    """The fall in the score, along the move."""
    information: Array
    """The matrix of rank 1 that would give that fall."""


def climb_quickly(
    surface: RowSum, start: Array, sizes: Array, longest: Array, limit: int
) -> Ascent:
    """Climb from `start`. The result has a `curvature` only if a peak is confirmed.

    `sizes` is a rough guess at the size of each coordinate, and `longest` is the most
    that each may move in one iteration.
    """
    path = [start]
    rows = surface.rows(start)
    scorer = _ForwardDifferences(surface, _RELATIVE_CHANGE * sizes)
    search = _DampedSearch(surface, longest)
    secants: list[_Secant] = []
    score_before = None
    count = surface.weight.sum()
    for _ in range(min(limit, _MOST_ITERATIONS)):
        place = path[-1]
        score = scorer.measure(place, rows)
        products = None
        if score_before is not None:
            move = place - path[-2]
            products = scorer.suited_products(move)
            if products is not None:
                secants.clear()  # these products know more than the older moves do
            _remember(secants, move, fall=score_before - score)
        if products is None:
            products = scorer.products()
        if not np.isfinite(products).all():
            break
        score_before = score
        information = _corrected(products, secants)
        # A forward difference gives the slope half an increment further on.
        score = score + scorer.increments * np.diag(information) / 2

        spectrum = Spectrum.of(information)
        root = spectrum.inverse_root()
        standardised = score @ root
        total_spread = _total_spread(rows, surface.weight, count)
        if standardised @ standardised < _GAIN_LEFT * total_spread:
            near_peak = place + root @ standardised
            ending = confirm_peak(surface, near_peak, np.sqrt(total_spread) * root)
            return Ascent(path + ending.path, ending.curvature)
        found = search.step(place, rows, score, spectrum)
        if found is None:
            break
        move, rows = found
        path.append(place + move)
    return Ascent(path)


def _total_spread(rows: Array, weight: Array, count: float) -> float:
    """The number of observations, times the spread of their log-likelihoods.

    The spread is near 1 for a likelihood, but anything for a bare sum of squares.
    """
    mean = weight @ rows / count
    deviations = rows - mean
    spread = np.sqrt(weight @ (deviations * deviations) / count)
    return float(count * max(spread, 1e-3 * abs(mean)))


def _remember(secants: list[_Secant], move: Array, fall: Array) -> None:
    """Keep a move and the fall in the score over it, if the surface curved down."""
    bend = float(move @ fall)
    if bend > 0:
        secants.append(_Secant(move, bend, outer(fall) / bend))


def _corrected(products: Array, secants: list[_Secant]) -> Array:
    """The outer products, made to agree with how the score was seen to change.

    Where the model is wrong they are not the information, and would converge slowly.
    Each recent move mends them by the update of BFGS.
    """
    if not secants:
        return products
    last = secants[-1]
    ratio = last.bend / (last.move @ products @ last.move)
    information = products if 1 / 2 < ratio < 2 else ratio * products
    for move, bend, seen in secants[-5:]:
        # A far longer move than the last saw another part of the surface.
        if bend < 1000 * last.bend:
            expected = information @ move
            information = information - outer(expected) / (move @ expected) + seen
    return information


class _ForwardDifferences:
    """Each row's score, by increments that adapt to the parameters' units."""

    def __init__(self, surface: RowSum, increments: Array) -> None:
        self._surface = surface
        self.increments = increments
        self._factors = np.ones(len(increments))  # by which each should have differed
        self._changes = np.empty((len(increments), len(surface.weight)))
        self._earlier_changes = np.empty_like(self._changes)
        self._earlier_increments = increments.copy()
        self._keep_direction = True  # the rows' scores, until they are seen not to
        self._weighted = bool((surface.weight != 1).any())

    def measure(self, place: Array, rows: Array) -> Array:
        """Find each row's score at a new place, and return their sum."""
        if self._keep_direction:
            spare = self._earlier_changes
            self._earlier_changes = self._changes
            self._earlier_increments = self.increments.copy()
            self._changes = spare
        self._find_changes(place, rows)
        return np.asarray(self._changes @ self._surface.weight / self.increments)

    def products(self) -> Array:
        """The sum of the outer products of the rows' scores."""
        changes = self._changes
        weighted = changes * self._surface.weight if self._weighted else changes
        return np.asarray(weighted @ changes.T / outer(self.increments))

    def suited_products(self, move: Array) -> Array | None:
        """That sum, weighted by what `move` showed of each row, if it can be."""
        if not self._keep_direction:
            return None
        # The increments serve as units, since each changes the rows about as much.
        before = self._earlier_changes
        before *= (self.increments / self._earlier_increments)[:, None]
        information = information_by_rows(
            before, self._changes, move / self.increments, self._surface.weight
        )
        if information is None or not Spectrum.of(information).positive:
            self._keep_direction = False
            return None
        return information / outer(self.increments)

    def _find_changes(self, place: Array, rows: Array) -> None:
        """Move each coordinate in turn, again if its increment was far from apt."""
        wanted = _RELATIVE_CHANGE * np.sqrt(rows @ rows)
        pending = np.arange(len(place))
        for _ in range(4):
            self._resize(place, pending)
            places = place + np.diag(self.increments)[pending]
            squares = []
            for j, moved in zip(pending, self._surface.each(places)):
                change = np.subtract(moved, rows, out=self._changes[j])
                squares.append(change.dot(change))
            factors = wanted / np.sqrt(squares)
            self._factors[pending] = np.minimum(np.fmax(factors, 1e-4), 1e4)
            pending = np.flatnonzero((self._factors < 1 / 500) | (self._factors > 500))
            if not pending.size:
                return
        self._factors[pending] = 1  # no increment suits these, so chase none further

    def _resize(self, place: Array, chosen: Index) -> None:
        self.increments[chosen] *= self._factors[chosen]
        at_least = 16 * np.spacing(np.abs(place))
        # Adding and subtracting gives the increment that floating point really makes.
        self.increments = (place + np.maximum(self.increments, at_least)) - place


class _DampedSearch:
    """Steps with Marquardt's damping, which rises after a failure and then fades."""

    def __init__(self, surface: RowSum, longest: Array) -> None:
        self._surface = surface
        self._longest = longest
        self._damping = 0.0

    def step(
        self, place: Array, rows: Array, score: Array, spectrum: Spectrum
    ) -> tuple[Array, Array] | None:
        """A move uphill and the rows' values after it, or None if none is found."""
        for attempt in range(12):
            # The spectrum is for a unit diagonal, so this damps in proportion to it.
            values = np.maximum(spectrum.values + self._damping, 1e-12)
            move = 0.4**attempt * spectrum._replace(values=values).solve(score)
            move = np.minimum(np.maximum(move, -self._longest), self._longest)
            gain, new_rows = self._try(place + move, rows)
            if gain > 0.1 * abs(score @ move):
                break
            self._damping = max(10 * self._damping, 1e-4)
        else:
            return None
        self._damping /= 30
        # Far from the peak the outer products are too large, and the move too short.
        while attempt == 0 and gain > 0.75 * (score @ move):
            if (2 * np.abs(move) > self._longest).any():
                break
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
