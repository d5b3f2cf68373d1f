"""When to stop. Whether the stop was at a maximum is judged afterwards, in the same way for all."""

from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from mlelab.foundations.arrays import Mask, norm
from mlelab.solvers.evaluation import Evaluation


class StoppingRule(Protocol):
    def __call__(self, before: Evaluation, after: Evaluation) -> tuple[Mask, dict[str, Mask]]:
        """Which runs stop, and which criteria each one meets."""


@dataclass(frozen=True, kw_only=True)
class Stop:
    """Textbook tolerances. Set one to None to leave it out; with none left, a run uses all its iterations."""

    parameters: float | None = 1e-6
    """On the change in the parameters."""
    loglik: float | None = 1e-6
    """On the change in the log-likelihood."""
    score: float | None = 1e-6
    """On the length of the score at the new point."""
    rule: Literal["all", "any"] = "all"
    each: bool = False
    """Measure the largest change in any one parameter, not the Euclidean length of the change."""

    def __post_init__(self) -> None:
        if self.rule not in ("all", "any"):
            raise ValueError(f"rule must be 'all' or 'any'; got {self.rule!r}")
        if not all(limit is None or limit > 0 for limit in (self.parameters, self.loglik, self.score)):
            raise ValueError("each tolerance must be positive, or None to leave it out")

    def __call__(self, before: Evaluation, after: Evaluation) -> tuple[Mask, dict[str, Mask]]:
        met = {}
        if self.parameters is not None:
            change = after.theta - before.theta
            size = np.abs(change).max(axis=-1) if self.each else norm(change)
            met["change in parameters"] = size < self.parameters
        if self.loglik is not None:
            met["change in log-likelihood"] = np.abs(after.loglik - before.loglik) < self.loglik
        if self.score is not None:
            met["score"] = norm(after.score) < self.score
        if not met:
            return np.zeros(len(after.theta), dtype=bool), met
        combine = np.logical_and if self.rule == "all" else np.logical_or
        return combine.reduce(list(met.values())), met
