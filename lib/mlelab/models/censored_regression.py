"""Normal linear regression with a right-censored response."""

from collections.abc import Iterator
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import block_diag
from scipy.special import log_ndtr

from ..foundations.arrays import Array, Derivatives, Index, norm
from ..foundations.errors import DataError
from .parts import input_checks
from .parts.coordinates import Bound, Chart, unbounded
from .parts.design_matrix import weighted_gram
from .parts.lifetimes import censor_like, require_failure
from .parts.regression import Regression
from .parts.separation import escaping_columns
from .parts.tail_functions import mills_ratio, mills_slope


class CensoredRegression(Regression):
    """y = x'beta + sigma * noise. Where `event` is 0, all that is known is that the response exceeds y.

    The parameters are the coefficients, then sigma unless it is given.
    """

    columns = ("y", "event")

    def __init__(self, X: ArrayLike, y: ArrayLike, event: ArrayLike, sigma: float | None = None) -> None:
        super().__init__(X)
        self.y = input_checks.column(y, "y", self.n)
        self.event = input_checks.events(event, self.n)
        self.sigma = sigma
        if sigma is None:
            real: Bound = "real"
            self.bounds = (*[real] * len(self.names), "positive")
            self.names += ("sigma",)
        elif not 0 < sigma < np.inf:
            raise DataError(f"sigma must be positive and finite, or None to estimate it; got {sigma}")

    def _split(self, theta: Array) -> tuple[Array, Array]:
        theta = np.asarray(theta, dtype=float)
        return (theta[..., :-1], theta[..., -1:]) if self.sigma is None else (theta, np.array([self.sigma]))

    def _noise(self, z: Array, rows: slice | Index) -> Iterator[Array]:
        """For standardised residuals z: the log-likelihood, the noise's mean, and 1 minus its variance."""
        censored = np.broadcast_to(self.event[..., rows] == 0, z.shape)
        loglik, mean, certainty = -(z**2 + np.log(2 * np.pi)) / 2, z.copy(), np.ones_like(z)
        loglik[censored] = log_ndtr(-z[censored])
        yield loglik
        mean[censored] = mills_ratio(z[censored])
        yield mean
        certainty[censored] = mills_slope(z[censored])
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

    def _least_squares(self, y: Array, unseen: Array | float = 0.0) -> Array:
        """The complete-data MLE, where each y is uncertain by the standard deviation `unseen`."""
        beta = self.design.least_squares(y, self.weight)
        if self.sigma is not None:
            return beta
        sigma = norm(np.hypot(y - self.design.times(beta), unseen) * np.sqrt(self.weight / self.n))
        return np.concatenate([beta, sigma[..., None]], axis=-1)

    def start(self) -> Array:
        """Least squares, with any limit that is below the observed rows' line raised to it."""
        line = self.design.times(self.design.least_squares(self.y, self.weight * self.event))
        return self._least_squares(np.where(self.event == 1, self.y, np.maximum(self.y, line)))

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

    def chart(self) -> Chart:
        standard, matrix = self.design.standard
        first = self.select(np.array([0]))  # a stack of data sets shares one chart
        beta, sigma = self._split(first.start().reshape(-1))
        unit = float(sigma[0]) or 1.0
        y = (self.y - self.design.times(beta)) / unit
        twin = self.replace(design=standard, y=y, sigma=None if self.sigma is None else 1.0)
        shift = -self.total(self.event) * np.log(unit)
        if self.sigma is not None:
            return Chart(twin, unbounded, beta, unit * matrix, shift)
        return Chart(twin, unbounded, np.append(beta, np.log(unit)), block_diag(unit * matrix, 1), shift)

    def simulate(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        beta, sigma = self._split(theta)
        responses = rng.normal(self.design.times(beta), sigma, (count, self.n))
        y, event = censor_like(self.y, self.event, responses, rng)
        return self.replace(y=y, event=event)

    def check(self) -> None:
        require_failure(self.event)
        super().check()
        if self.sigma is None:
            self._require_spread()

    def _require_spread(self) -> None:
        """Sigma goes to 0 if some line fits the observed rows exactly and passes above the censored ones."""
        observed = self.event == 1
        beta = self.design.least_squares(self.y, self.event)
        beta += self.design.least_squares(self.y - self.design.times(beta), self.event)  # refined
        excess = self.y - self.design.times(beta)
        rounding = 1e-14 * (
            np.abs(self.y[observed]).max() + np.abs(beta) @ np.abs(self.design.values[observed][0])
        )
        if np.abs(excess[observed]).max() > rounding:
            return
        excess *= np.abs(excess) > rounding
        rows = np.column_stack([self.standard_rows(), -excess / (np.abs(excess).max() or 1)])
        precision = np.eye(rows.shape[1])[-1:]
        needed = escaping_columns(np.vstack([rows, -rows[observed], precision]), np.eye(rows.shape[1]), None)
        if needed is not None and len(beta) in needed:
            raise DataError(
                f"no MLE exists: {self.design.listed(range(len(beta)))} can fit the observed responses "
                "exactly, leaving no spread, so the likelihood keeps rising as sigma shrinks. Give "
                "sigma, or add rows."
            )

    def diagnose(self) -> None:
        rows = self.standard_rows()
        constraints = np.vstack([rows, -rows[self.event == 1]])
        columns = escaping_columns(constraints, self.design.standard[1], self.design.constant)
        if columns is not None:
            raise DataError(
                f"no MLE exists: {self.design.listed(columns)} singles out a group in which every row is "
                "censored (no failures), whose mean has no finite estimate. Merge that group, or drop "
                "the column."
            )
