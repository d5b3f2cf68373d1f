"""Weibull lifetimes whose scale depends on predictors."""

from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import block_diag

from mlelab.foundations.arrays import Array, Derivatives, Index, in_basis, outer
from mlelab.models.shared import weibull_existence, weibull_profile
from mlelab.models.shared.coordinates import Coordinates
from mlelab.models.shared.design_matrix import Design, weighted_gram
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.regression import Regression
from mlelab.models.shared.tallies import draw_tallies
from mlelab.models.shared.weibull_lifetimes import WeibullLifetimes

_LOG_SPREAD = np.pi / np.sqrt(6)  # the standard deviation of log(T) at a shape of 1
_FURTHEST = 10  # at the start, no row's cumulative hazard is above e^10


class WeibullRegression(WeibullLifetimes, Regression):
    """Weibull lifetimes with log(scale) = x'beta, and one shape for all.

    The parameters are a coefficient for each column of X, and then the shape. This is
    the accelerated failure time model: one more unit of a predictor multiplies the
    lifetime by exp(coefficient), and the failure rate by exp(-shape * coefficient).
    R's `survreg` gives the same coefficients, and calls 1 / shape its scale.

    Parameters
    ----------
    X : array_like or DataFrame
        The predictors, one column for each. No intercept is added.
    time : array_like
        The age at which each unit failed, or was last known to be working.
    event : array_like, optional
        1 if the unit failed and 0 if it did not. By default every unit failed, or if
        `upper` is given, every unit that has an upper limit.
    counts : array_like, optional
        How many units each row stands for.
    upper : array_like, optional
        Where this is finite, the unit failed between `time` and `upper`; a `time` of 0
        makes that left-censoring. NaN, None or infinity means no upper limit.
    entry : array_like, optional
        The age at which the unit came under observation; 0 by default.

    Raises
    ------
    DataError
        If a value is impossible, or a row contradicts itself. Fitting raises it if the
        columns are dependent, or the likelihood has no maximum.

    See Also
    --------
    Weibull : The same model with no predictors, and a table of the kinds of row.

    Examples
    --------
    Each extra volt shortens these lives by about 0.6%:

    >>> import pandas as pd
    >>> from mlelab import fit, models
    >>> volts = [200, 200, 200, 250, 250, 250, 300, 300, 300, 350, 350]
    >>> hours = [950, 1040, 1100, 700, 790, 830, 520, 560, 610, 400, 430]
    >>> X = pd.DataFrame({"intercept": 1, "volts": volts})
    >>> result = fit(models.WeibullRegression(X, hours))
    >>> result.names
    ('intercept', 'volts', 'shape')
    >>> result.estimate.round(4).tolist()
    [8.2066, -0.0061, 19.0979]
    """

    def __init__(
        self,
        X: ArrayLike,
        time: ArrayLike,
        event: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> None:
        rows = Rows(counts, X=X, time=time, event=event, upper=upper, entry=entry)
        super().__init__(X, rows)
        self._read(rows)
        self._add_positive_parameter("shape")

    def _in_logs(
        self, design: Design, beta: Array, shape: Array, order: int
    ) -> Derivatives:
        """The log-likelihood, and its derivatives in beta and log(shape)."""
        size = beta.shape[-1] + 1
        loglik = np.zeros(shape.shape)
        score = np.zeros((*shape.shape, size))
        information = np.zeros((*shape.shape, size, size))
        shape = shape[..., None]
        for rows, block in design.blocks():
            term = self._terms(shape, beta @ block - np.log(self._longest), rows)
            loglik += term.loglik
            score[..., :-1] -= shape * (term.by_z @ block.T)
            score[..., -1] += term.by_shape
            if order == 2:
                information[..., :-1, :-1] += weighted_gram(block, -term.by_z_twice)
                information[..., -1, :-1] += shape * (term.mixed @ block.T)
                information[..., -1, -1] -= term.by_shape_twice
        information[..., :-1, :-1] *= shape[..., None] ** 2
        information[..., :-1, -1] = information[..., -1, :-1]
        return (loglik, score, information)[: order + 1]

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        shape = theta[..., -1]
        values = list(self._in_logs(self.design, theta[..., :-1], shape, order))
        values[0] = np.where(shape > 0, values[0], -np.inf)
        # The chain rule from log(shape) to the shape.
        divisor = np.ones_like(theta)
        divisor[..., -1] = shape
        if order == 2:
            values[2][..., -1, -1] += values[1][..., -1]
            values[2] /= outer(divisor)
        if order >= 1:
            values[1] /= divisor
        return values

    def row_scores(self, theta: Array) -> Array:
        shape, log_scale = self._shape_and_log_scale(theta)
        log_scale -= np.log(self._longest)
        by_log_scale, by_log_shape = self._scores_in_logs(shape, log_scale)
        by_beta = self.design.scaled_rows(by_log_scale)
        return np.column_stack([by_beta, by_log_shape / shape])

    def start(self) -> Array:
        """Least squares on the log ages, with the shape that suits what is left."""
        guess = self._first_guess.copy()
        if not self._needs_careful_start:
            return guess
        standard, matrix = self.design.standard
        peak = weibull_profile.descend(self, standard.dense(), guess[-1])
        return np.append(matrix @ peak.gamma / peak.shape, peak.shape)

    @cached_property
    def _first_guess(self) -> Array:
        aged = self._end > 0  # a unit censored at age 0 says nothing
        weight = self.weight * aged
        logs = np.where(aged, self._middle_logs + np.log(self._longest), 0)
        beta = self.design.least_squares(logs, weight)
        residuals = np.where(weight > 0, logs - self.design.times(beta), 0)
        deviation = np.sqrt(self.total(residuals**2) / weight.sum(axis=-1))
        furthest = np.abs(residuals).max(axis=-1)
        spread = np.maximum(deviation / _LOG_SPREAD, furthest / _FURTHEST)
        if self.end is not None:
            # Intervals can have a spread although their middles lie on a line.
            widths = self._in_interval * (self._end_logs - self._middle_logs)
            spread = np.maximum(spread, self.total(widths) / self.n)
        shape = 1 / np.where(spread > 0, spread, 1)
        return np.concatenate([beta, shape[..., None]], axis=-1)

    def working_coordinates(self) -> Coordinates:
        """Distances from the start, for standardised columns and a shape of 1."""
        standard, matrix = self.design.standard
        guesses = self._first_guess.reshape(-1, len(self.names))
        # A stack shares its coordinates. Take those of a member with a typical shape.
        guess = guesses[np.argsort(guesses[:, -1])[len(guesses) // 2]]
        beta = guess[:-1]
        shape = guess[-1]
        row_size = np.abs(matrix).max(axis=1)  # the rows carry the columns' units
        centre = np.linalg.solve(matrix / row_size[:, None], beta / row_size)
        design, transform = standard.without_mild_transform()
        function = partial(
            WeibullRegression._standard,
            design=design,
            origin=np.append(transform @ centre, np.log(shape)),
            basis=block_diag(transform / shape, 1),
        )
        origin = np.append(matrix @ centre, np.log(shape))
        return Coordinates(self, function, origin, block_diag(matrix / shape, 1))

    def _standard(
        self, u: Array, order: int, *, design: Design, origin: Array, basis: Array
    ) -> Derivatives:
        """`evaluate` where origin + basis u is beta for `design`, and log(shape)."""
        position = origin + u @ basis.T
        shape = np.exp(position[..., -1])
        return in_basis(self._in_logs(design, position[..., :-1], shape, order), basis)

    def check(self) -> None:
        weibull_existence.require_failure_and_survival(self)
        super().check()
        if weibull_existence.fits_failures_exactly(self, self.design):
            self.require_mle()

    def diagnose(self) -> None:
        weibull_existence.diagnose(self, self.design)

    def _shape_and_log_scale(self, theta: Array) -> tuple[float, Array]:
        return theta[-1], self.design.times(theta[:-1])

    def _simulate_counts(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self | None:
        if not self._plain:
            return super()._simulate_counts(theta, count, rng)
        shape, log_scale = self._shape_and_log_scale(theta)

        def law(stats: Any, rows: Index) -> Any:
            return stats.weibull_min(shape, scale=np.exp(log_scale[rows]))

        data = (self.time, self.event, self.weight)
        tallies = draw_tallies(law, *data, count, rng, predictors=self.design.values)
        if tallies is None:
            return None
        stack = self.take(tallies.source)
        stack = stack.replace(time=tallies.values, event=tallies.event)
        return stack.weighted(tallies.counts)
