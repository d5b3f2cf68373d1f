"""Any likelihood, from a function that gives each row's log-likelihood."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Derivatives, Index, in_basis, outer
from mlelab.foundations.curvature import Curvature
from mlelab.foundations.differences import Differences
from mlelab.foundations.row_sum import RowSum
from mlelab.models.shared import row_function
from mlelab.models.shared.fixed import HeldValues
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.model import Model
from mlelab.models.shared.parameter_arguments import read_bounds, read_names, read_start
from mlelab.models.shared.row_function import Loglik


class Custom(Model):
    """A model from a function that gives each row's log-likelihood.

    Derivatives are finite differences, whose steps are sized and turned to suit the
    surface. Standard errors are good to 1e-5, relative, in any units, unless the
    function itself loses digits: `float32` does, and so does a predictor whose mean
    is ten million times its spread.

    Parameters
    ----------
    loglik : function
        `loglik(theta, *data)` returns one value for each row, at one parameter vector.
        The rows are whatever terms the log-likelihood is the sum of, so there may be
        fewer than in the data; the sandwich and the bootstrap take them to be
        independent. Out of range it may return NaN, `-inf` or a single penalty, or
        raise `ValueError` or `ArithmeticError`.
    start : array_like
        A first guess, strictly inside the bounds, at which every row is finite.
    data : tuple, or any one argument, optional
        What follows theta. Lists become arrays, and all else is passed as it is.
        Arrays are quicker than pandas objects. The function always gets the data
        whole: resampling reweights what it returns.
    names : sequence of str, optional
        The parameters' names; by default `theta[0]`, `theta[1]` and so on.
    bounds : optional
        For each parameter "real", "positive", "probability", or (low, high) with None
        for no limit: as a list, a dict by name, one word for all, or SciPy's `Bounds`.
    counts : array_like, optional
        How many observations each row stands for.

    Raises
    ------
    ValueError
        If the function returns one total or a table, or the arguments disagree.
    DataError
        If a row is not finite at the start. The message names the row.

    Examples
    --------
    >>> import numpy as np
    >>> from mlelab import fit, models
    >>> def cauchy(theta, x):
    ...     centre, width = theta
    ...     return -np.log(np.pi * width * (1 + ((x - centre) / width) ** 2))
    >>> sample = [-1.2, 0.3, 0.8, 1.1, 1.9, 14.0]
    >>> model = models.Custom(cauchy, [0, 1], sample, bounds=["real", "positive"])
    >>> result = fit(model)
    >>> result.estimate.round(3), result.se.round(3)
    (array([0.834, 0.748]), array([0.407, 0.463]))
    """

    columns = ("index",)
    unimodal = False

    def __init__(
        self,
        loglik: Loglik,
        start: ArrayLike,
        data: Any = (),
        names: Sequence[str] | None = None,
        bounds: Any = None,
        *,
        counts: ArrayLike | None = None,
    ) -> None:
        if not callable(loglik):
            raise ValueError(
                f"loglik must be a function of theta and the data; got {loglik!r:.60}"
            )
        self.function = loglik
        self.data = row_function.data_arguments(loglik, data)
        self._start = read_start(start)
        self.names = read_names(names, len(self._start))
        self.bounds = read_bounds(bounds, self.names, self._start)
        unbounded = ~self.parameter_links.bounded
        self.coefficients = tuple(np.flatnonzero(unbounded).tolist())
        self._steps: Array | None = None

        columns = {f"data[{k}]": item for k, item in enumerate(self.data)}
        rows = Rows(counts, **columns)
        values = row_function.first_values(loglik, self._start, self.data)
        self._length = len(values)
        self.index = rows.keep(np.arange(len(values)), "what loglik returned")
        """Which of the function's values each of the model's rows is."""
        kept = values[self.index]
        rule = (
            "it must be finite at the start. Check that row for missing values, or "
            "choose another start"
        )
        rows.require(np.isfinite(kept), kept, "loglik", rule)
        self._adopt(rows)

    def start(self) -> Array:
        return self._start.copy()

    def fix_positions(self, held: Mapping[int, float]) -> Self:
        """Hide the held parameters in the function, so that none is differentiated."""
        values = HeldValues(held, len(self.names))
        return self.replace(
            function=partial(_with_held_values, self.function, values),
            _start=self._start[values.free],
            _steps=None,
            **values.describe(self),
        )

    def row_sum(self) -> RowSum:
        """The log-likelihood of one data set, as a function of the linked values."""
        present = self.weight > 0
        index = self.index[present]
        function = self._values
        if not np.array_equal(index, np.arange(self._length)):
            function = partial(self._values, index=index)
        return RowSum(function, self.weight[present], self.parameter_links.to_range)

    def _values(self, theta: Array, index: Index | None = None) -> Array:
        values = row_function.later_values(
            self.function, theta, self.data, self._length
        )
        return values if index is None else values[index]

    def why_not_finite(self, theta: Array) -> str:
        """A clause that names the first row with no finite value at `theta`, if any."""
        if not self.parameter_links.contain(theta):
            return ""
        index = self.index[self.weight > 0]
        values = self._values(theta, index)
        bad = np.flatnonzero(~np.isfinite(values))
        if not bad.size:
            return ""
        row = index[bad[0]]
        where = f"row {row + 1} (index {row})"
        if len(bad) > 1:
            where += f" and {len(bad) - 1:,} more"
        at = ", ".join(f"{name} = {x:.6g}" for name, x in zip(self.names, theta))
        return f"loglik is {values[bad[0]]} in {where} at {at}"

    def first_steps(self, theta: Array) -> Array:
        """A guess at the steps for finite differences, one to a column."""
        if self._steps is not None:
            return self._steps
        return np.diag(self.parameter_links.sizes(theta) / 30)

    def centred(self, estimate: Array, root: Array) -> Self:
        """The model with steps along the axes of a peak whose covariance has this root.

        The score is then precise even if the parameters are all but collinear.
        """
        in_line = root / self.parameter_links.slope(estimate)[:, None]
        # sqrt(n) standard errors change a typical row's log-likelihood by about 1.
        steps = 0.01 * np.sqrt(self.n) * in_line
        if not np.isfinite(_inverse(steps)).all():
            return self
        return self.replace(_steps=steps)

    def curvature(self, theta: Array) -> Curvature | None:
        """The derivatives in the linked values, and their errors; None out of range."""
        differences = self._differences(theta)
        if differences is None:
            return None
        return differences.curvature(self.first_steps(theta))

    def _differences(self, theta: Array) -> Differences | None:
        place = self.parameter_links.to_line(theta)
        if not np.isfinite(place).all():
            return None
        surface = self.row_sum()
        rows = surface.rows(place)
        return Differences(surface, place, rows) if np.isfinite(rows).all() else None

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        theta = np.asarray(theta, dtype=float)
        *shape, size = theta.shape
        stacks = [np.full(shape + [size] * k, np.nan) for k in range(order + 1)]
        weights = np.broadcast_to(self.weight, (*shape, self.rows))
        with np.errstate(all="ignore"):
            for run in np.ndindex(*shape):
                one = self if self.weight.ndim == 1 else self.weighted(weights[run])
                for stack, value in zip(stacks, one._evaluate_one(theta[run], order)):
                    stack[run] = value
        return stacks

    def _evaluate_one(self, theta: Array, order: int) -> Derivatives:
        """As many of `evaluate`'s results as exist, for one theta and one data set."""
        links = self.parameter_links
        surface = self.row_sum()
        if not links.contain(theta):
            return [np.array(-np.inf)]
        loglik = np.asarray(surface.weight @ surface.function(theta))
        if not np.isfinite(loglik):
            return [np.array(-np.inf)]
        if order == 0:
            return [loglik]
        if order == 1:
            return [loglik, surface.weight @ self._present_row_scores(theta)]
        curvature = self.curvature(theta)
        if curvature is None:
            return [loglik]
        in_steps = [loglik, curvature.score, curvature.trusted_information()]
        _, score, information = in_basis(in_steps, _inverse(curvature.steps))
        slope = links.slope(theta)
        information = information + np.diag(score * links.bend(theta))
        return [loglik, score / slope, information / outer(slope)]

    def row_scores(self, theta: Array) -> Array:
        every_row = self.weighted(np.maximum(self.weight, 1))
        with np.errstate(all="ignore"):
            return every_row._present_row_scores(np.asarray(theta, dtype=float))

    def _present_row_scores(self, theta: Array) -> Array:
        """`row_scores` of the rows whose count is not 0."""
        differences = self._differences(theta)
        if differences is None:
            return np.full((np.count_nonzero(self.weight), len(theta)), np.nan)
        steps, slopes = differences.row_scores(self.first_steps(theta))
        return slopes @ _inverse(steps) / self.parameter_links.slope(theta)

    def batch_score(self, theta: Array, rows: Index) -> Array:
        tally = partial(np.bincount, minlength=self.rows)
        counts = np.apply_along_axis(tally, -1, rows).astype(float)
        return np.asarray(self.weighted(counts).evaluate(theta, 1)[1] / rows.shape[-1])


def _with_held_values(
    function: Loglik, held: HeldValues, theta: Array, *data: Any
) -> ArrayLike:
    return function(held.fill_in(theta), *data)


def _inverse(matrix: Array) -> Array:
    """The inverse of a matrix whose rows are in unlike units; NaN if there is none."""
    units = np.abs(matrix).max(axis=1)
    try:
        return np.asarray(np.linalg.inv(matrix / units[:, None]) / units)
    except np.linalg.LinAlgError:
        return np.full_like(matrix, np.nan)
