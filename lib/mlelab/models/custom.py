"""Any likelihood, from a function that gives each row's log-likelihood."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Derivatives, Index, in_basis, outer
from mlelab.foundations.errors import DataError
from mlelab.models.shared.coordinates import Coordinates, each_link, read_bounds
from mlelab.models.shared.differences import Differences, Local, trusted_information
from mlelab.models.shared.input_checks import Rows, numbers
from mlelab.models.shared.model import Model

_STEPS_TO_A_UNIT = 30


class Custom(Model):
    """`loglik(theta, *data)` returns one value for each row, at one parameter vector.

    Each of `bounds` is "real", "positive", "probability", or a pair (low, high) with None for no limit.
    The function always gets the data whole and as they were given: resampling reweights what it returns.
    """

    columns = ("index",)
    unimodal = False
    numerical = True

    def __init__(
        self,
        loglik: Callable[..., ArrayLike],
        start: ArrayLike,
        data: Any = (),
        names: Sequence[str] | None = None,
        bounds: Sequence[Any] | None = None,
        *,
        counts: ArrayLike | None = None,
    ) -> None:
        if not callable(loglik):
            raise ValueError(f"loglik must be a function of theta and the data; got {loglik!r:.60}")
        self.function, self.data = loglik, _arguments(data)
        self._start = np.atleast_1d(numbers(start, "start")).copy()
        if self._start.ndim != 1 or not self._start.size or not np.isfinite(self._start).all():
            raise ValueError(f"start must be one finite number for each parameter; got {start!r:.60}")
        size = len(self._start)
        names = [f"theta[{j}]" for j in range(size)] if names is None else names
        self.names = (names,) if isinstance(names, str) else tuple(map(str, names))
        if len(self.names) != size:
            raise ValueError(f"start has {size} values, but there are {len(self.names)} names")
        self.bounds = read_bounds(bounds, self.names, self._start)
        self.coefficients = tuple(j for j, bound in enumerate(self.bounds) if bound == "real")
        self._read(Rows(counts, **{f"data[{k}]": item for k, item in enumerate(self.data)}))
        self._centre = each_link(self, "free", self._start)
        self._matrix = np.diag(np.where(self._centre == 0, 1, np.abs(self._centre)))

    def _read(self, rows: Rows) -> None:
        """Try the function at the start, where its mistakes can still be told from a point out of range."""
        with np.errstate(all="ignore"):
            returned = self.function(self._start.copy(), *self.data)
        if returned is None:
            raise ValueError("loglik returned None: is a `return` missing?")
        values = numbers(returned, "what loglik returned")
        lengths = [item.shape[0] for item in self.data if getattr(item, "shape", ())]
        if values.size == 1 and (max(lengths, default=1) > 1 or not self.data):
            raise ValueError(
                "loglik returned one total. It must return one value for each row: leave out the sum"
            )
        if (
            not values.size
            or values.shape[1:] not in ((), (1,))
            or values.size not in (lengths or [values.size])
        ):
            expected = f", and the data have {max(lengths):,}" if lengths else ""
            raise ValueError(
                f"loglik must return one value for each row{expected}; it returned shape {values.shape}"
            )
        self._length = values.size
        self.index = rows.keep(np.arange(values.size), "what loglik returned")
        values = values.reshape(-1)[self.index]
        rule = "it must be finite at the start. Check that row for missing values, or choose another start"
        rows.require(np.isfinite(values), values, "loglik", rule)
        self._adopt(rows)

    def _values(self, theta: Array) -> Array:
        """The log-likelihood of every row; NaN where the function refuses theta."""
        try:
            values = np.asarray(self.function(theta, *self.data), dtype=float).reshape(-1)
        except (ArithmeticError, ValueError):  # such as math.log(-1), or a matrix that is singular
            return np.full(self._length, np.nan)
        if len(values) == self._length:
            return values
        if len(values) == 1 and not np.isfinite(values[0]):  # the usual way to say "out of range"
            return np.full(self._length, np.nan)
        raise DataError(
            f"loglik returned {self._length:,} values at the start, but {len(values):,} at {theta}"
        )

    def _local(self, x: Array, weight: Array, order: int) -> tuple[float, Local | None]:
        """The log-likelihood where link(theta) = x, and its derivatives in the coordinates's coordinates."""
        index, weight = self.index[weight > 0], weight[weight > 0]

        def rows(moves: Array) -> Array:
            points = each_link(self, "bound", x + moves @ self._matrix.T)
            return np.asarray(np.take([self._values(theta) for theta in points], index, axis=1))

        (here,) = rows(np.zeros((1, len(x))))
        if not np.isfinite(loglik := float(weight @ here)):
            return -np.inf, None
        if not order:
            return loglik, None
        return loglik, Differences(rows, weight).at(here, np.eye(len(x)) / _STEPS_TO_A_UNIT, order)

    def _in_chart(self, x: Array, order: int) -> Derivatives:
        """`_local` for a stack."""
        values = [np.full(x.shape[:-1] + x.shape[-1:] * k, np.nan) for k in range(order + 1)]
        weights = np.broadcast_to(self.weight, (*x.shape[:-1], self.rows))
        for run in np.ndindex(x.shape[:-1]):
            values[0][run], local = self._local(x[run], weights[run], order)
            if local is not None:
                parts = [x[run], weights[run][weights[run] > 0] @ local.row_scores]
                parts += [trusted_information(local)] if order == 2 else []
                for stack, part in zip(values[1:], in_basis(parts, _inverse(local.steps))[1:]):
                    stack[run] = part
        return values

    def _in_units(self, u: Array, order: int) -> Derivatives:
        return self._in_chart(self._centre + u @ self._matrix.T, order)

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        theta = np.asarray(theta, dtype=float)
        with np.errstate(all="ignore"):
            values = list(
                in_basis(self._in_chart(each_link(self, "free", theta), order), _inverse(self._matrix))
            )
            slope = each_link(self, "slope", theta)
            if order == 2:
                bend = (values[1] * each_link(self, "bend", theta))[..., None] * np.eye(len(self.names))
                values[2] = (values[2] + bend) / outer(slope)
            if order >= 1:
                values[1] = values[1] / slope
        return values

    def row_scores(self, theta: Array) -> Array:
        theta = np.asarray(theta, dtype=float)
        with np.errstate(all="ignore"):
            _, local = self._local(each_link(self, "free", theta), np.maximum(self.weight, 1), 1)
        if local is None:
            return np.full((self.rows, len(theta)), np.nan)
        return np.asarray(
            local.row_scores @ _inverse(self._matrix @ local.steps) / each_link(self, "slope", theta)
        )

    def batch_score(self, theta: Array, rows: Index) -> Array:
        counts = np.apply_along_axis(partial(np.bincount, minlength=self.rows), -1, rows)
        return np.asarray(self.weighted(counts.astype(float)).evaluate(theta, 1)[1] / rows.shape[-1])

    def start(self) -> Array:
        return self._start.copy()

    def coordinates(self) -> Coordinates:
        return Coordinates(self, Custom._in_units, self._centre, self._matrix)

    def centred(self, theta: Array) -> Self:
        x = each_link(self, "free", theta)
        _, local = self._local(x, self.weight, 2)
        if local is None or not np.isfinite(_inverse(local.steps)).all():
            return self
        return self.replace(_start=theta, _centre=x, _matrix=_STEPS_TO_A_UNIT * self._matrix @ local.steps)


def _arguments(data: Any) -> tuple[Any, ...]:
    """The function's arguments after theta. Anything but a tuple, or a list of columns, is one argument."""
    several = isinstance(data, tuple) or (isinstance(data, list) and all(map(np.ndim, data)))
    return tuple(
        np.asarray(item) if isinstance(item, list | range) else item for item in (data if several else [data])
    )


def _inverse(matrix: Array) -> Array:
    """The inverse of a matrix whose rows are in unlike units; NaN if there is none."""
    size = np.abs(matrix).max(axis=1)
    try:
        return np.asarray(np.linalg.inv(matrix / size[:, None]) / size)
    except np.linalg.LinAlgError:
        return np.full_like(matrix, np.nan)
