"""Where a stack of runs stands."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from mlelab.foundations.arrays import Array, Index, Mask, Objective


@dataclass
class Evaluation:
    """Parameter vectors, one for each run, with the derivatives that the method uses."""

    theta: Array
    values: list[Array]
    step: Array
    """The step length that led here."""

    @classmethod
    def at(cls, objective: Objective, theta: Array, order: int, step: Array | float = np.nan) -> Self:
        """Evaluate `order` derivatives. With order -1 the data are not touched."""
        values = objective.evaluate(theta, order)[: order + 1] if order >= 0 else []
        return cls(theta, [np.array(value) for value in values], np.full(len(theta), step))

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
        flat = [array.reshape(len(array), -1) for array in (self.theta, *self.values)]
        return np.asarray(np.logical_and.reduce(np.isfinite(np.concatenate(flat, axis=1)), axis=1))

    def __getitem__(self, runs: Index | Mask) -> "Evaluation":
        return Evaluation(self.theta[runs], [value[runs] for value in self.values], self.step[runs])

    def __setitem__(self, runs: Index | Mask, other: "Evaluation") -> None:
        for mine, theirs in zip(
            (self.theta, self.step, *self.values), (other.theta, other.step, *other.values)
        ):
            mine[runs] = theirs
