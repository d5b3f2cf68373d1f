"""A log-likelihood that is known only through the value of each row."""

from collections.abc import Callable, Iterator

import numpy as np

from mlelab.foundations.arrays import Array, long_norm

_EPSILON = float(np.finfo(float).eps)


class RowSum:
    """A weighted sum of rows, as a function of unbounded coordinates.

    A *place* is a vector of those coordinates, and `to_model` turns places into the
    parameters that `function` takes. It may return the same array each time.
    """

    def __init__(
        self,
        function: Callable[[Array], Array],
        weight: Array,
        to_model: Callable[[Array], Array],
    ) -> None:
        self.function = function
        self.weight = weight
        self.to_model = to_model
        self.refused: Array | None = None
        """The latest place at which the sum was not finite."""

    def rows(self, place: Array) -> Array:
        """Each row's log-likelihood at one place."""
        return self.function(self.to_model(place)).copy()

    def each(self, places: Array) -> Iterator[Array]:
        """The rows at each place in turn. Each array is good only until the next."""
        return map(self.function, self.to_model(places))

    def changes(self, place: Array, rows: Array, moves: Array) -> Iterator[Array]:
        """For each move from `place`, how much each of the `rows` there changes."""
        return (moved - rows for moved in self.each(place + moves))

    def rises(self, place: Array, rows: Array, moves: Array) -> Array:
        """For each move from `place`, how much the sum rises.

        Subtracting row by row, before adding up, keeps the digits of a small rise.
        """
        changes = self.changes(place, rows, moves)
        return np.array([self.weight @ change for change in changes])

    def gain(self, place: Array, rows: Array, move: Array) -> float:
        """The rise for one move; minus infinity if the function refuses it."""
        (rise,) = self.rises(place, rows, move[None])
        if np.isfinite(rise):
            return float(rise)
        self.refused = place + move
        return -np.inf

    def least_noise(self, rows: Array) -> float:
        """The rounding error of the sum if each row is right to its last digit."""
        return _EPSILON * float(long_norm(self.weight * rows)) / 2
