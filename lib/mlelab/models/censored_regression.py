"""Normal linear regression with a response censored from above, from below, or both."""

from collections.abc import Iterator
from numbers import Real
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import block_diag
from scipy.special import log_ndtr

from mlelab.foundations.arrays import Array, Derivatives, Index, norm
from mlelab.foundations.errors import DataError
from mlelab.models.shared.coordinates import Coordinates, unbounded
from mlelab.models.shared.design_matrix import weighted_gram
from mlelab.models.shared.input_checks import Rows, precision
from mlelab.models.shared.lifetimes import require_failure
from mlelab.models.shared.regression import Regression
from mlelab.models.shared.separation import escaping_columns
from mlelab.models.shared.simulation import censor_like
from mlelab.models.shared.tail_functions import mills_ratio, mills_slope
from mlelab.models.shared.tallies import draw_tallies

_ROUNDING = 1e-14  # of a fitted value, relative to the size of its terms


class CensoredRegression(Regression):
    """The tobit model: y = x'beta + sigma * noise, where some y are only bounded.

    The noise is standard normal. The parameters are a coefficient for each column of X,
    and then sigma unless it is given.

    Parameters
    ----------
    X : array_like or DataFrame
        The predictors, one column for each. No intercept is added.
    y : array_like
        The response or, in a censored row, its limit.
    event : array_like, optional
        1 if y was observed, and 0 if the response is only known to exceed y. By default
        every row was observed.
    sigma : float, optional
        The noise's standard deviation, if it is known.
    floor : float, optional
        A response at or below this is only known to be no higher than it.
    counts : array_like, optional
        How many observations each row stands for.

    Attributes
    ----------
    side : array
        -1 for a row at the floor, which is kept with y = floor and `event` 0. It is 1
        for every other row.

    Raises
    ------
    DataError
        If a value is missing or impossible. Fitting raises it if the columns are
        dependent, fit the responses exactly, or single out a wholly censored group.

    Examples
    --------
    An instrument that cannot read below 0:

    >>> from mlelab import fit, models
    >>> X = [[1, x] for x in range(1, 9)]
    >>> y = [0, 0, 0, 1.2, 0, 2.9, 3.1, 5]
    >>> fit(models.CensoredRegression(X, y, floor=0)).estimate.round(2).tolist()
    [-4.78, 1.18, 0.96]
    """

    y: Array
    event: Array
    side: Array
    columns = ("y", "event", "side")

    def __init__(
        self,
        X: ArrayLike,
        y: ArrayLike,
        event: ArrayLike | None = None,
        sigma: float | None = None,
        *,
        floor: float | None = None,
        counts: ArrayLike | None = None,
    ) -> None:
        rows = Rows(counts, X=X, y=y, event=event)
        super().__init__(X, rows)
        if floor is not None and not (isinstance(floor, Real) and np.isfinite(floor)):
            raise DataError(
                "floor must be one finite number, or None if nothing is censored from "
                "below"
            )
        self.sigma = sigma
        self.floor = None if floor is None else float(floor)
        y_rounding = precision(y).max()
        self._rounding = max(_ROUNDING, y_rounding, np.max(self.design.rounding))
        values = rows.column("y")
        if floor is not None:  # a short float holds the floor only roughly
            values = np.where(values <= floor + y_rounding * abs(floor), floor, values)
        self.y, self.event, self.side = self._floored(values, rows.events())
        if sigma is None:
            self._add_positive_parameter("sigma")
        elif not 0 < sigma < np.inf:
            raise DataError(
                "sigma must be positive and finite, or None to estimate it; got "
                f"{sigma}"
            )

    def _floored(self, y: Array, event: Array) -> tuple[Array, Array, Array]:
        """`y`, `event` and `side`, once values at or below the floor are censored."""
        if self.floor is None:
            return y, event, np.broadcast_to(1.0, y.shape[-1])
        below = y <= self.floor
        side = np.where(below, -1.0, 1.0)
        return np.maximum(y, self.floor), np.where(below, 0.0, event), side

    def _split(self, theta: Array) -> tuple[Array, Array]:
        """The coefficients, and sigma along an axis of length 1."""
        theta = np.asarray(theta, dtype=float)
        if self.sigma is None:
            return theta[..., :-1], theta[..., -1:]
        return theta, np.array([self.sigma])

    # The likelihood

    def _noise(self, z: Array, rows: slice | Index) -> Iterator[Array]:
        """Yield the log-likelihood, mean and certainty of each row's noise.

        `z` is (y - x'beta) / sigma. The certainty is 1 minus the noise's variance,
        given what was seen, so it is 1 for an observed row.
        """
        censored = np.broadcast_to(self.event[..., rows] == 0, z.shape)
        side: Array | int = 1
        if self.floor is not None:
            side = np.broadcast_to(self.side[..., rows], z.shape)[censored]
        limit = side * z[censored]  # censoring from below is the mirror image
        loglik = -(z**2 + np.log(2 * np.pi)) / 2
        loglik[censored] = log_ndtr(-limit)
        yield loglik
        mean = z.copy()
        mean[censored] = side * mills_ratio(limit)
        yield mean
        certainty = np.ones_like(z)
        certainty[censored] = mills_slope(limit)
        yield certainty

    def terms(self, eta: Array, rows: slice | Index) -> Iterator[Array]:
        if self.sigma is None:
            self._lacks("mini-batch score unless sigma is given")
        noise = self._noise((self.y[..., rows] - eta) / self.sigma, rows)
        yield next(noise) - self.event[..., rows] * np.log(self.sigma)
        yield next(noise) / self.sigma
        yield next(noise) / self.sigma**2

    def batch_score(self, theta: Array, rows: Index) -> Array:
        beta, _ = self._split(theta)
        return super().batch_score(beta, rows)

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        if self.sigma is not None:
            return super().evaluate(theta, order)
        beta, sigma = self._split(theta)
        observed = self.total(self.event)
        loglik = -observed * np.log(sigma[..., 0])
        # Until the last lines, these are multiplied by sigma and by its square.
        score = np.zeros(theta.shape)
        information = np.zeros(theta.shape + theta.shape[-1:])
        for rows, block in self.design.blocks():
            z = (self.y[..., rows] - beta @ block) / sigma
            weight = self.weight[..., rows]
            noise = self._noise(z, rows)
            loglik += (weight * next(noise)).sum(axis=-1)
            mean = weight * next(noise)
            score[..., :-1] += mean @ block.T
            score[..., -1] += (mean * z).sum(axis=-1)
            if order == 2:
                certainty = weight * next(noise)
                mean_by_log_z = certainty * z
                information[..., :-1, :-1] += weighted_gram(block, certainty)
                information[..., -1, :-1] += (mean_by_log_z + mean) @ block.T
                information[..., -1, -1] += ((mean_by_log_z + 2 * mean) * z).sum(-1)
        score[..., -1] -= observed
        information[..., -1, -1] -= observed
        information[..., :-1, -1] = information[..., -1, :-1]
        loglik = np.where(sigma[..., 0] > 0, loglik, -np.inf)
        values = (loglik, score / sigma, information / sigma[..., None] ** 2)
        return values[: order + 1]

    def row_scores(self, theta: Array) -> Array:
        _, sigma = self._split(theta)
        z, mean, _ = self._e_step(theta)
        by_beta = self.design.scaled_rows(mean / sigma)
        if self.sigma is not None:
            return by_beta
        return np.column_stack([by_beta, (mean * z - self.event) / sigma])

    def start(self) -> Array:
        """Least squares, after moving censored rows to the line if their limits allow.

        The line is fitted to the observed rows.
        """
        beta = self.design.least_squares(self.y, self.weight * self.event)
        line = self.design.times(beta)
        may_move = (self.event == 0) & (self.side * (line - self.y) > 0)
        return self._least_squares(np.where(may_move, line, self.y))

    def working_coordinates(self) -> Coordinates:
        """Distances from the start, for standardised columns and a sigma of 1."""
        standard, matrix = self.design.standard
        first = self.select(np.array([0]))  # a stack shares its first's coordinates
        beta, sigma = self._split(first.start().reshape(-1))
        unit = float(sigma[0]) or 1.0
        residuals = (self.y - self.design.times(beta)) / unit
        standardised = self.replace(design=standard, y=residuals)
        origin = beta
        matrix = unit * matrix
        if self.sigma is None:
            origin = np.append(beta, np.log(unit))
            matrix = block_diag(matrix, 1)
        else:
            standardised = standardised.replace(sigma=1.0)
        shift = -self.total(self.event) * np.log(unit)
        return Coordinates(standardised, unbounded, origin, matrix, shift)

    # EM

    def _e_step(self, theta: Array) -> tuple[Array, Array, Array]:
        """Each row's standardised residual, and the mean and variance of its noise."""
        beta, sigma = self._split(theta)
        z = (self.y - self.design.times(beta)) / sigma
        _, mean, certainty = self._noise(z, slice(None))
        return z, mean, 1 - certainty

    def _least_squares(self, y: Array, unseen: Array | float = 0.0) -> Array:
        """The complete-data MLE, where each y has the standard deviation `unseen`."""
        beta = self.design.least_squares(y, self.weight)
        if self.sigma is not None:
            return beta
        # With `hypot` and `norm`, no square can overflow in extreme units.
        deviations = np.hypot(y - self.design.times(beta), unseen)
        sigma = norm(deviations * np.sqrt(self.weight / self.n))
        return np.concatenate([beta, sigma[..., None]], axis=-1)

    def em_step(self, theta: Array) -> Array:
        """Replace each censored response by its expectation, and refit."""
        _, sigma = self._split(theta)
        z, mean, variance = self._e_step(theta)
        expected_y = self.y + sigma * (mean - z)
        return self._least_squares(expected_y, sigma * np.sqrt(variance))

    def complete_information(self, theta: Array) -> Array:
        _, mean, variance = self._e_step(theta)
        mean_square = variance + mean**2
        ones = np.ones(self.rows)
        return self._information_from(theta, ones, 2 * mean, 3 * mean_square - 1)

    def missing_information(self, theta: Array) -> Array:
        """From the covariance of the noise and its square, in each censored row."""
        z, mean, variance = self._e_step(theta)
        censored = 1 - self.event
        covariance = censored * mean * (1 + z * (z - mean))
        variance_of_square = 2 * censored + z * covariance
        return self._information_from(theta, variance, covariance, variance_of_square)

    def _information_from(
        self, theta: Array, beta_beta: Array, beta_sigma: Array, sigma_sigma: Array
    ) -> Array:
        """An information matrix, from each row's part in its three blocks."""
        _, sigma = self._split(theta)
        matrix = self.design.gram(self.weight * beta_beta)
        if self.sigma is None:
            edge = (self.weight * beta_sigma) @ self.design.values
            corner = self.total(sigma_sigma)
            matrix = np.block([[matrix, edge[:, None]], [edge, corner]])
        return matrix / sigma**2

    # Simulation

    @property
    def _below_limit(self) -> Array:
        """1 for the rows that are not censored from above."""
        return np.maximum(self.event, -self.side)

    def _with_responses(self, y: Array, event: Array) -> Self:
        y, event, side = self._floored(y, event)
        return self.replace(y=y, event=event, side=side)

    def _simulate_rows(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self:
        beta, sigma = self._split(theta)
        responses = rng.normal(self.design.times(beta), sigma, (count, self.n))
        y, event = censor_like(self.y, self._below_limit, responses, rng)
        return self._with_responses(y, event)

    def _simulate_counts(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self | None:
        beta, sigma = self._split(theta)
        mean = self.design.times(beta)

        def law(stats: Any, rows: Index) -> Any:
            return stats.norm(mean[rows], sigma)

        data = (self.y, self._below_limit, self.weight)
        X = self.design.values
        tallies = draw_tallies(law, *data, count, rng, predictors=X, floor=self.floor)
        if tallies is None:
            return None
        stack = self.take(tallies.source)._with_responses(tallies.values, tallies.event)
        return stack.weighted(tallies.counts)

    # Data with no MLE

    def check(self) -> None:
        if (self.side < 0).all():
            raise DataError(
                f"no MLE exists: all rows are censored, since {self._titles['y']} is "
                f"never above the floor of {self.floor:g}. Check the floor."
            )
        # With a known sigma, limits on both sides are enough to fix the line.
        if self.sigma is None or (self.side > 0).all():
            require_failure(self.event)
        super().check()
        if self.sigma is None:
            self._require_spread()

    def _require_spread(self) -> None:
        """Sigma goes to 0 if a line fits the observed rows and respects all limits."""
        observed = self.event == 1
        # The second pass mends the rounding of the first.
        beta = self.design.least_squares(self.y, self.event)
        beta += self.design.least_squares(self.y - self.design.times(beta), self.event)
        residuals = self.y - self.design.times(beta)
        size_of_terms = np.abs(beta) @ np.abs(self.design.values[observed.argmax()])
        rounding = self._rounding * (np.abs(self.y[observed]).max() + size_of_terms)
        if np.abs(residuals[observed]).max() > rounding:
            return
        residuals[np.abs(residuals) <= rounding] = 0
        residuals /= np.abs(residuals).max() or 1
        # In beta / sigma and 1 / sigma this is a search for separation (Olsen, 1978).
        # The last unknown is how fast 1 / sigma grows, which cannot be negative.
        rows = np.column_stack([self.standard_rows(), -residuals]) * self.side[:, None]
        unknowns = np.eye(rows.shape[1])
        constraints = np.vstack([rows, -rows[observed], unknowns[-1]])
        needed = escaping_columns(constraints, unknowns, None)
        if needed is not None and len(beta) in needed:
            raise DataError(
                f"no MLE exists: {self.design.listed(range(len(beta)))} can fit the "
                "observed responses exactly, leaving no spread, so the likelihood "
                "keeps rising as sigma shrinks. Give sigma, or add rows."
            )

    def diagnose(self) -> None:
        """Look for a direction that moves only censored rows, and past their limits."""
        rows = self.standard_rows() * self.side[:, None]
        constraints = np.vstack([rows, -rows[self.event == 1]])
        _, matrix = self.design.standard
        columns = escaping_columns(constraints, matrix, self.design.constant)
        if columns is not None:
            raise DataError(
                f"no MLE exists: {self.design.listed(columns)} singles out a group in "
                "which every row is censored (no failures), whose mean has no finite "
                "estimate. Merge that group, or drop the column."
            )
