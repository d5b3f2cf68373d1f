"""Where a stack of runs stands, and the log-likelihood's derivatives there."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from mlelab.foundations.arrays import Array, Index, Mask, Objective

NO_VALUES = -1
"""The order at which not even the log-likelihood is computed, so no row is read."""


@dataclass
class Evaluation:
    """A parameter vector for each run, with the derivatives that the method uses."""

    theta: Array
    values: list[Array]
    """The log-likelihood, score and information, as far as they were asked for."""
    step: Array
    """The step length that led here."""

    @classmethod
    def at(
        cls,
        objective: Objective,
        theta: Array,
        order: int,
        step: Array | float = np.nan,
    ) -> Self:
        """Evaluate the log-likelihood and `order` of its derivatives."""
        values = []
        if order != NO_VALUES:
            asked_for = objective.evaluate(theta, order)[: order + 1]
            values = [np.array(value) for value in asked_for]
        return cls(theta, values, np.full(len(theta), step))

    @property
    def order(self) -> int:
        return len(self.values) - 1

    @property
    def loglik(self) -> Array:
        return self.values[0]

    @property
    def score(self) -> Array:
        return self.values[1]

    @property
    def information(self) -> Array:
        return self.values[2]

    @property
    def finite(self) -> Mask:
        """Whether each run's parameters and values are all finite."""
        finite = np.ones(len(self.theta), dtype=bool)
        for array in (self.theta, *self.values):
            finite &= np.isfinite(array).reshape(len(array), -1).all(axis=1)
        return finite

    def __getitem__(self, runs: Index | Mask) -> "Evaluation":
        values = [value[runs] for value in self.values]
        return Evaluation(self.theta[runs], values, self.step[runs])

    def __setitem__(self, runs: Index | Mask, other: "Evaluation") -> None:
        self.theta[runs] = other.theta
        self.step[runs] = other.step
        for mine, theirs in zip(self.values, other.values):
            mine[runs] = theirs
