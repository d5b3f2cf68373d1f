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
from mlelab.models.shared.coordinates import Bound, Coordinates, unbounded
from mlelab.models.shared.design_matrix import weighted_gram
from mlelab.models.shared.input_checks import Rows, precision
from mlelab.models.shared.lifetimes import require_failure
from mlelab.models.shared.regression import Regression
from mlelab.models.shared.separation import escaping_columns
from mlelab.models.shared.simulation import censor_like, draw_tallies
from mlelab.models.shared.tail_functions import mills_ratio, mills_slope


class CensoredRegression(Regression):
    """y = x'beta + sigma * noise. Where `event` is 0, all that is known is that the response exceeds y.

    Of a row at or below `floor`, all that is known is that it is no higher. It is kept with y = floor,
    `event` 0 and `side` -1; every other row has `side` 1.

    The parameters are the coefficients, then sigma unless it is given.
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
        super().__init__(X, rows := Rows(counts, X=X, y=y, event=event))
        if floor is not None and not (isinstance(floor, Real) and np.isfinite(floor)):
            raise DataError("floor must be one finite number, or None if nothing is censored from below")
        self.sigma, self.floor = sigma, None if floor is None else float(floor)
        self._rounding = max(1e-14, precision(y).max(), np.max(self.design.rounding))
        values = rows.column("y")
        if floor is not None:  # a short float holds the floor only roughly
            values = np.where(values <= floor + precision(y).max() * abs(floor), floor, values)
        vars(self).update(self._floored(values, rows.events()))
        if sigma is None:
            real: Bound = "real"
            self.bounds = (*[real] * len(self.names), "positive")
            self.names += ("sigma",)
        elif not 0 < sigma < np.inf:
            raise DataError(f"sigma must be positive and finite, or None to estimate it; got {sigma}")

    def _floored(self, y: Array, event: Array) -> dict[str, Array]:
        """The columns, once the values at or below the floor are censored."""
        if self.floor is None:
            return {"y": y, "event": event, "side": np.broadcast_to(1.0, y.shape[-1])}
        below = y <= self.floor
        return {"y": np.maximum(y, self.floor), "event": event * ~below, "side": 1 - 2.0 * below}

    def _split(self, theta: Array) -> tuple[Array, Array]:
        theta = np.asarray(theta, dtype=float)
        return (theta[..., :-1], theta[..., -1:]) if self.sigma is None else (theta, np.array([self.sigma]))

    def _noise(self, z: Array, rows: slice | Index) -> Iterator[Array]:
        """For standardised residuals z: the log-likelihood, the noise's mean, and 1 minus its variance."""
        censored = np.broadcast_to(self.event[..., rows] == 0, z.shape)
        loglik, mean, certainty = -(z**2 + np.log(2 * np.pi)) / 2, z.copy(), np.ones_like(z)
        side = 1 if self.floor is None else np.broadcast_to(self.side[..., rows], z.shape)[censored]
        limit = side * z[censored]  # censoring from below is the mirror image of censoring from above
        loglik[censored] = log_ndtr(-limit)
        yield loglik
        mean[censored] = side * mills_ratio(limit)
        yield mean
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
        return super().batch_score(self._split(theta)[0], rows)

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        if self.sigma is not None:
            return super().evaluate(theta, order)
        beta, sigma = self._split(theta)
        observed = self.total(self.event)
        loglik = -observed * np.log(sigma[..., 0])
        score, information = np.zeros(theta.shape), np.zeros(theta.shape + theta.shape[-1:])
        for rows, block in self.design.blocks():
            z, weight = (self.y[..., rows] - beta @ block) / sigma, self.weight[..., rows]
            terms = (weight * term for term in self._noise(z, rows))
            loglik += next(terms).sum(axis=-1)
            mean = next(terms)
            score[..., :-1] += mean @ block.T
            score[..., -1] += (mean * z).sum(axis=-1)
            if order == 2:
                certainty = next(terms)
                information[..., :-1, :-1] += weighted_gram(block, certainty)
                information[..., -1, :-1] += (certainty * z + mean) @ block.T
                information[..., -1, -1] += ((certainty * z + 2 * mean) * z).sum(axis=-1)
        score[..., -1] -= observed
        information[..., -1, -1] -= observed
        information[..., :-1, -1] = information[..., -1, :-1]
        loglik = np.where(sigma[..., 0] > 0, loglik, -np.inf)
        return (loglik, score / sigma, information / sigma[..., None] ** 2)[: order + 1]

    def row_scores(self, theta: Array) -> Array:
        z, mean, _ = self._e_step(theta)
        sigma = self._split(theta)[1]
        scores = self.design.scaled_rows(mean / sigma)
        return np.column_stack([scores, (mean * z - self.event) / sigma]) if self.sigma is None else scores

    def _least_squares(self, y: Array, unseen: Array | float = 0.0) -> Array:
        """The complete-data MLE, where each y is uncertain by the standard deviation `unseen`."""
        beta = self.design.least_squares(y, self.weight)
        if self.sigma is not None:
            return beta
        sigma = norm(np.hypot(y - self.design.times(beta), unseen) * np.sqrt(self.weight / self.n))
        return np.concatenate([beta, sigma[..., None]], axis=-1)

    def start(self) -> Array:
        """Least squares, with each censored row moved to the observed rows' line if its limit allows."""
        line = self.design.times(self.design.least_squares(self.y, self.weight * self.event))
        return self._least_squares(
            np.where((self.event == 0) & (self.side * (line - self.y) > 0), line, self.y)
        )

    def _e_step(self, theta: Array) -> tuple[Array, Array, Array]:
        """Each row's standardised residual, and the mean and variance of its noise."""
        beta, sigma = self._split(theta)
        z = (self.y - self.design.times(beta)) / sigma
        _, mean, certainty = self._noise(z, slice(None))
        return z, mean, 1 - certainty

    def em_step(self, theta: Array) -> Array:
        sigma = self._split(theta)[1]
        z, mean, variance = self._e_step(theta)
        return self._least_squares(self.y + sigma * (mean - z), sigma * np.sqrt(variance))

    def _bordered(self, theta: Array, inner: Array, cross: Array, corner: Array) -> Array:
        """An information matrix, from each row's terms for (beta, beta), (beta, sigma), (sigma, sigma)."""
        matrix = self.design.gram(self.weight * inner)
        if self.sigma is None:
            edge = (self.weight * cross) @ self.design.values
            matrix = np.block([[matrix, edge[:, None]], [edge, self.total(corner)]])
        return matrix / self._split(theta)[1] ** 2

    def complete_information(self, theta: Array) -> Array:
        _, mean, variance = self._e_step(theta)
        return self._bordered(theta, np.ones(self.rows), 2 * mean, 3 * (variance + mean**2) - 1)

    def missing_information(self, theta: Array) -> Array:
        z, mean, variance = self._e_step(theta)
        tail = (1 - self.event) * mean * (1 + z * (z - mean))
        return self._bordered(theta, variance, tail, 2 * (1 - self.event) + z * tail)

    def coordinates(self) -> Coordinates:
        standard, matrix = self.design.standard
        first = self.select(np.array([0]))  # a stack of data sets shares one coordinates
        beta, sigma = self._split(first.start().reshape(-1))
        unit = float(sigma[0]) or 1.0
        y = (self.y - self.design.times(beta)) / unit
        twin = self.replace(design=standard, y=y, sigma=None if self.sigma is None else 1.0)
        shift = -self.total(self.event) * np.log(unit)
        if self.sigma is not None:
            return Coordinates(twin, unbounded, beta, unit * matrix, shift)
        return Coordinates(twin, unbounded, np.append(beta, np.log(unit)), block_diag(unit * matrix, 1), shift)

    @property
    def _below_limit(self) -> Array:
        """1 for the rows that are not censored from above."""
        return np.maximum(self.event, -self.side)

    def _simulate_counts(self, theta: Array, count: int, rng: np.random.Generator) -> Self | None:
        beta, sigma = self._split(theta)
        mean, data = self.design.times(beta), (self.y, self._below_limit, self.weight)
        layout: dict[str, Any] = {"predictors": self.design.values, "floor": self.floor}
        new = draw_tallies(lambda stats, rows: stats.norm(mean[rows], sigma), *data, count, rng, **layout)
        return new and self.take(new.source).replace(**self._floored(new.values, new.event)).weighted(
            new.counts
        )

    def _simulate_rows(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        beta, sigma = self._split(theta)
        responses = rng.normal(self.design.times(beta), sigma, (count, self.n))
        return self.replace(**self._floored(*censor_like(self.y, self._below_limit, responses, rng)))

    def check(self) -> None:
        if (self.side < 0).all():
            raise DataError(
                f"no MLE exists: all rows are censored, since {self._titles['y']} is never above the floor "
                f"of {self.floor:g}. Check the floor."
            )
        if self.sigma is None or (self.side > 0).all():  # else limits on both sides can fix the line
            require_failure(self.event)
        super().check()
        if self.sigma is None:
            self._require_spread()

    def _require_spread(self) -> None:
        """Sigma goes to 0 if some line fits the observed rows exactly and respects the others' limits."""
        observed = self.event == 1
        beta = self.design.least_squares(self.y, self.event)
        beta += self.design.least_squares(self.y - self.design.times(beta), self.event)  # refined
        excess = self.y - self.design.times(beta)
        rounding = self._rounding * (
            np.abs(self.y[observed]).max() + np.abs(beta) @ np.abs(self.design.values[observed][0])
        )
        if np.abs(excess[observed]).max() > rounding:
            return
        excess *= np.abs(excess) > rounding
        rows = np.column_stack([self.standard_rows(), -excess / (np.abs(excess).max() or 1)])
        rows *= self.side[:, None]
        sharpness = np.eye(rows.shape[1])[-1:]  # 1 / sigma cannot fall
        needed = escaping_columns(np.vstack([rows, -rows[observed], sharpness]), np.eye(rows.shape[1]), None)
        if needed is not None and len(beta) in needed:
            raise DataError(
                f"no MLE exists: {self.design.listed(range(len(beta)))} can fit the observed responses "
                "exactly, leaving no spread, so the likelihood keeps rising as sigma shrinks. Give "
                "sigma, or add rows."
            )

    def diagnose(self) -> None:
        rows = self.standard_rows() * self.side[:, None]
        constraints = np.vstack([rows, -rows[self.event == 1]])
        columns = escaping_columns(constraints, self.design.standard[1], self.design.constant)
        if columns is not None:
            raise DataError(
                f"no MLE exists: {self.design.listed(columns)} singles out a group in which every row is "
                "censored (no failures), whose mean has no finite estimate. Merge that group, or drop "
                "the column."
            )
