"""An equal mixture of two binomial distributions: the two-coins problem."""

from functools import cached_property
from itertools import product
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, gammaln, xlog1py, xlogy

from mlelab.foundations.arrays import Array, Derivatives, symmetric, unpack, vector
from mlelab.foundations.errors import DataError
from mlelab.foundations.limits import MAX_REPEATED_ROWS
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.model import Model

_MARGIN = 1e-9  # a start stays this far from 0 and 1, which EM can never leave
_SHORT_RUN = 10  # EM steps: enough to tell which peak a start leads to


class _Coin(NamedTuple):
    """Each row's log-likelihood, score and information, had one coin made it."""

    loglik: Array
    score: Array
    information: Array


class _Totals(NamedTuple):
    """Sums over the rows. The observed information is `complete` less `missing`."""

    loglik: Array
    score: Array
    complete: Array
    missing: Array


class BinomialMixture(Model):
    """Counts of successes, each from one of two coins that is picked at random.

    Each row comes from coin A or coin B with equal chance, and which is not recorded.
    The parameters are the two coins' chances of success. Swapping them changes
    nothing; from the default start, coin A is the higher.

    Parameters
    ----------
    successes : array_like
        The number of successes in each row.
    trials : int or array_like
        The number of trials: one number for all rows, or one for each.
    counts : array_like, optional
        How many observations each row stands for.

    Raises
    ------
    DataError
        If a value is not a whole number, or there are more successes than trials.
        Fitting raises it if no row has two trials or more.

    Examples
    --------
    >>> from mlelab import fit, models
    >>> model = models.BinomialMixture([5, 9, 8, 4, 7], trials=10)
    >>> fit(model).estimate.round(2).tolist()
    [0.8, 0.52]
    """

    names = ("coin A", "coin B")
    bounds = ("probability", "probability")
    columns = ("successes", "trials")
    unimodal = False

    def __init__(
        self,
        successes: ArrayLike,
        trials: ArrayLike,
        *,
        counts: ArrayLike | None = None,
    ) -> None:
        if np.ndim(trials) == 0:
            trials = np.full(np.size(successes), trials)
        rows = Rows(counts, successes=successes, trials=trials)
        self.successes = rows.whole("successes")
        self.trials = rows.whole("trials")
        possible = self.successes <= self.trials
        rule = f"it cannot exceed {rows.titles['trials']}"
        rows.require(possible, self.successes, rows.titles["successes"], rule)
        self._adopt(rows)

    @cached_property
    def _constant(self) -> Array:
        """The logs of the binomial coefficients, and of each coin's chance of 1 / 2."""
        heads = self.successes
        tails = self.trials - heads
        log_ways = gammaln(self.trials + 1) - gammaln(heads + 1) - gammaln(tails + 1)
        return self.total(log_ways - np.log(2))

    def _coin(self, p: Array) -> _Coin:
        p = p[..., None]
        heads = self.successes
        tails = self.trials - heads
        return _Coin(
            loglik=xlogy(heads, p) + xlog1py(tails, -p),  # these take 0 log(0) as 0
            score=heads / p - tails / (1 - p),
            information=heads / p**2 + tails / (1 - p) ** 2,
        )

    def responsibilities(self, theta: ArrayLike) -> Array:
        """The chance that each row came from coin A, given its count."""
        with np.errstate(all="ignore"):
            a, b = map(self._coin, unpack(theta))
            return np.asarray(expit(a.loglik - b.loglik))

    def _totals(self, theta: Array) -> _Totals:
        a, b = map(self._coin, unpack(theta))
        from_a = expit(a.loglik - b.loglik)
        from_b = expit(b.loglik - a.loglik)  # 1 - from_a would lose a small chance
        doubt = from_a * from_b  # the variance of the unseen choice of coin
        total = self.total
        loglik = self._constant + total(np.logaddexp(a.loglik, b.loglik))
        score = vector(total(from_a * a.score), total(from_b * b.score))
        complete = symmetric(
            total(from_a * a.information), 0, total(from_b * b.information)
        )
        missing = symmetric(
            total(doubt * a.score**2),
            -total(doubt * a.score * b.score),
            total(doubt * b.score**2),
        )
        return _Totals(loglik, score, complete, missing)

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        totals = self._totals(theta)
        in_range = ((theta >= 0) & (theta <= 1)).all(axis=-1)
        loglik = np.where(in_range, totals.loglik, -np.inf)
        return loglik, totals.score, totals.complete - totals.missing

    def complete_information(self, theta: Array) -> Array:
        return self._totals(theta).complete

    def missing_information(self, theta: Array) -> Array:
        return self._totals(theta).missing

    def row_scores(self, theta: Array) -> Array:
        a, b = map(self._coin, unpack(theta))
        from_a = expit(a.loglik - b.loglik)
        from_b = expit(b.loglik - a.loglik)
        return vector(from_a * a.score, from_b * b.score)

    def em_step(self, theta: Array) -> Array:
        """Share each row between the coins, and find each coin's rate of success."""
        from_a = self.responsibilities(theta)
        from_b = self.responsibilities(np.flip(theta, axis=-1))
        rate_a = self.total(from_a * self.successes) / self.total(from_a * self.trials)
        rate_b = self.total(from_b * self.successes) / self.total(from_b * self.trials)
        return vector(rate_a, rate_b)

    def start(self) -> Array:
        """The best of many short EM runs, since there may be several peaks."""
        for column in (self.weight, self.successes):
            if column.ndim > 1:  # a stack of data sets
                members = (self.select(np.array(run)) for run in range(len(column)))
                return np.array([member.start() for member in members])
        data = self.merged()
        data = data.take(np.flatnonzero(data.weight))
        # Try each pair of the rows' deciles. Half a success keeps a rate off 0 and 1,
        # and one level below the least makes a pair even if all rates are equal.
        rates = (data.successes + 0.5) / (data.trials + 1)
        deciles = np.quantile(rates, np.linspace(0, 1, 11))
        levels = np.unique(_inside(np.append(deciles, deciles[0] * 0.9)))
        theta = np.array([(a, b) for a, b in product(levels, levels) if a > b])
        for _ in range(_SHORT_RUN):
            theta = _inside(data.em_step(theta))
        loglik = np.nan_to_num(data.loglik(theta), nan=-np.inf)
        return np.sort(theta[np.argmax(loglik)])[::-1]

    def _simulate_rows(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self:
        coins = rng.choice(theta, (count, self.n))
        successes = rng.binomial(self.trials.astype(int), coins)
        return self.replace(successes=successes.astype(float))

    def _simulate_counts(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self | None:
        """For each number of trials, how many rounds gave each number of successes."""
        lengths, position = np.unique(self.trials, return_inverse=True)
        if (lengths + 1).sum() > min(self.n, MAX_REPEATED_ROWS):
            return None
        from scipy.stats import binom  # slow to import

        rounds = np.bincount(position, self.weight).astype(np.int64)
        outcomes = []
        tallies = []
        for length, size in zip(lengths, rounds):
            successes = np.arange(length + 1)
            either = binom.pmf(successes, length, np.reshape(theta, (2, 1))).sum(axis=0)
            outcomes.append(successes)
            tallies.append(rng.multinomial(size, either / either.sum(), count))
        trials = np.repeat(lengths, lengths.astype(int) + 1)
        stack = self.replace(successes=np.concatenate(outcomes), trials=trials)
        return stack.weighted(np.hstack(tallies).astype(float))

    def check(self) -> None:
        if self.trials.max() < 2:
            raise DataError(
                "no unique MLE exists: with at most one trial in every row, the data "
                "show only the mean of the two probabilities"
            )


def _inside(chances: Array) -> Array:
    return np.clip(chances, _MARGIN, 1 - _MARGIN)
