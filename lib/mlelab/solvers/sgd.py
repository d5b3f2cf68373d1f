"""Mini-batch stochastic gradient descent."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from mlelab.foundations.arrays import Array, Index, Objective
from mlelab.solvers.evaluation import Evaluation


class Batched(Objective, Protocol):
    """A model that can score a few of its rows without reading the rest."""

    def batch_score(self, theta: Array, rows: Index) -> Array:
        """The mean score of the given rows."""

    def rows_of(self, observations: Index) -> Index:
        """Which row holds each observation, where rows have counts."""


@dataclass
class Stochastic:
    """At iteration k, move by step / k^decay times the mean score of a fresh batch.

    With `average`, what is reported is the mean of the iterates so far. The k-th is
    weighted by k, so that a poor start is soon forgotten.
    """

    iterates: Array
    step: Array
    batch_size: int
    decay: float
    average: bool
    rng: np.random.Generator
    k: int = 0

    def __call__(self, model: Batched, here: Evaluation, runs: Index) -> Evaluation:
        self.k += 1
        batches = draw_batches(model.n, self.batch_size, len(runs), self.rng)
        step = self.step / self.k**self.decay
        theta = self.iterates[runs]
        theta += step * model.batch_score(theta, model.rows_of(batches))
        self.iterates[runs] = theta
        if self.average:
            theta = here.theta + 2 / (self.k + 1) * (theta - here.theta)
        return Evaluation.at(model, theta, here.order, step.flat[0])


def draw_batches(n: int, size: int, count: int, rng: np.random.Generator) -> Index:
    """`count` samples of `size` rows, without replacement, at a cost free of n."""
    if count == 1:
        return rng.choice(n, (1, size), replace=False, shuffle=False)
    if n < 8 * size:  # repeats would be common, and n is small: rank random numbers
        return rng.random((count, n)).argpartition(size - 1)[:, :size]
    rows = rng.integers(n, size=(count, size))
    while True:
        rows.sort()
        repeated = rows[:, 1:] == rows[:, :-1]
        if not repeated.any():
            return rows
        rows[:, 1:][repeated] = rng.integers(n, size=repeated.sum())
