"""An equal mixture of two binomial distributions: the two-coins problem."""

from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, gammaln, xlog1py, xlogy

from mlelab.foundations.arrays import Array, Derivatives, symmetric, unpack, vector
from mlelab.foundations.errors import DataError
from mlelab.foundations.limits import MAX_REPEATED_ROWS
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.model import Model


class BinomialMixture(Model):
    """Each row comes from coin A or coin B, with equal chance. The parameters are their probabilities."""

    names = ("coin A", "coin B")
    bounds = ("probability", "probability")
    columns = ("successes", "trials")
    unimodal = False

    def __init__(self, successes: ArrayLike, trials: ArrayLike, *, counts: ArrayLike | None = None) -> None:
        trials = np.full(np.size(successes), trials) if np.ndim(trials) == 0 else trials
        rows = Rows(counts, successes=successes, trials=trials)
        self.successes, self.trials = rows.whole("successes"), rows.whole("trials")
        rule = f"it cannot exceed {rows.titles['trials']}"
        rows.require(self.successes <= self.trials, self.successes, rows.titles["successes"], rule)
        self._adopt(rows)

    @cached_property
    def _constant(self) -> Array:
        k, m = self.successes, self.trials
        return self.total(gammaln(m + 1) - gammaln(k + 1) - gammaln(m - k + 1) - np.log(2))

    def _coin(self, p: Array) -> tuple[Array, Array, Array]:
        """Each row's log-likelihood, score and information, had this coin been tossed."""
        p, heads, tails = p[..., None], self.successes, self.trials - self.successes
        return (
            xlogy(heads, p) + xlog1py(tails, -p),
            heads / p - tails / (1 - p),
            heads / p**2 + tails / (1 - p) ** 2,
        )

    def responsibilities(self, theta: ArrayLike) -> Array:
        """The chance that each row came from coin A, given its count."""
        a, b = unpack(theta)
        with np.errstate(all="ignore"):
            return np.asarray(expit(self._coin(a)[0] - self._coin(b)[0]))

    def _parts(self, theta: Array) -> tuple[Array, Array, Array, Array]:
        """The log-likelihood, the score, and the complete and missing information."""
        (log_a, score_a, curve_a), (log_b, score_b, curve_b) = map(self._coin, unpack(theta))
        from_a, from_b = expit(log_a - log_b), expit(log_b - log_a)
        doubt, total = from_a * from_b, self.total
        return (
            self._constant + total(np.logaddexp(log_a, log_b)),
            vector(total(from_a * score_a), total(from_b * score_b)),
            symmetric(total(from_a * curve_a), 0, total(from_b * curve_b)),
            symmetric(
                total(doubt * score_a**2), -total(doubt * score_a * score_b), total(doubt * score_b**2)
            ),
        )

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        loglik, score, complete, missing = self._parts(theta)
        return (
            np.where(((theta >= 0) & (theta <= 1)).all(axis=-1), loglik, -np.inf),
            score,
            complete - missing,
        )

    def complete_information(self, theta: Array) -> Array:
        return self._parts(theta)[2]

    def missing_information(self, theta: Array) -> Array:
        return self._parts(theta)[3]

    def em_step(self, theta: Array) -> Array:
        shares = self.responsibilities(theta), self.responsibilities(np.flip(theta, axis=-1))
        return vector(
            *(self.total(share * self.successes) / self.total(share * self.trials) for share in shares)
        )

    def start(self) -> Array:
        """The best of many short EM runs, since there may be several peaks. Coin A is the higher."""
        if self.weight.ndim > 1 or self.successes.ndim > 1:
            count = len(self.weight if self.weight.ndim > 1 else self.successes)
            return np.array([self.select(np.array(run)).start() for run in range(count)])
        data = self.merged()
        data = data.take(np.flatnonzero(data.weight))
        rates = np.quantile((data.successes + 0.5) / (data.trials + 1), np.linspace(0, 1, 11))
        levels = np.unique(np.clip([*rates, rates[0] * 0.9], 1e-9, 1 - 1e-9))
        theta = np.array([(a, b) for a in levels for b in levels if a > b])
        for _ in range(10):
            theta = np.clip(data.em_step(theta), 1e-9, 1 - 1e-9)
        return np.sort(theta[np.argmax(np.nan_to_num(data.loglik(theta), nan=-np.inf))])[::-1]

    def row_scores(self, theta: Array) -> Array:
        (log_a, score_a, _), (log_b, score_b, _) = map(self._coin, unpack(theta))
        return vector(expit(log_a - log_b) * score_a, expit(log_b - log_a) * score_b)

    def _simulate_counts(self, theta: Array, count: int, rng: np.random.Generator) -> Self | None:
        """For each number of trials, how many rounds gave each number of successes."""
        lengths, position = np.unique(self.trials, return_inverse=True)
        if (lengths + 1).sum() > min(self.n, MAX_REPEATED_ROWS):
            return None
        from scipy.stats import binom  # slow to import

        outcomes = [np.arange(length + 1) for length in lengths]
        chances = [binom.pmf(k, k[-1], np.reshape(theta, (2, 1))).sum(axis=0) for k in outcomes]
        rounds = np.bincount(position, self.weight).astype(np.int64)
        counts = np.hstack([rng.multinomial(m, p / p.sum(), count) for m, p in zip(rounds, chances)])
        trials = np.repeat(lengths, lengths.astype(int) + 1)
        return self.replace(successes=np.concatenate(outcomes), trials=trials).weighted(counts.astype(float))

    def _simulate_rows(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        coins = rng.choice(theta, (count, self.n))
        return self.replace(successes=1.0 * rng.binomial(self.trials.astype(int), coins))

    def check(self) -> None:
        if self.trials.max() < 2:
            raise DataError(
                "no unique MLE exists: with at most one trial in every row, the data show only the mean of "
                "the two probabilities"
            )
