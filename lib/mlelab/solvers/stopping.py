"""When to stop. Whether that was at a maximum is judged afterwards, alike for all."""

from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from mlelab.foundations.arrays import Mask, norm
from mlelab.solvers.evaluation import NO_VALUES, Evaluation

Verdict = tuple[Mask, dict[str, Mask]]
"""Which runs stop, and which runs meet each criterion."""


class StoppingRule(Protocol):
    """What the loop asks after each update."""

    def __call__(self, before: Evaluation, after: Evaluation) -> Verdict: ...


@dataclass(frozen=True, kw_only=True)
class Stop:
    """The tolerances at which a textbook method stops: the `stop` of `fit`.

    Set one to None to leave it out. With none left, a run uses all its iterations,
    and an iteration of SGD reads only its batch.

    Parameters
    ----------
    parameters : float or None, default 1e-6
        On the change in the parameters.
    loglik : float or None, default 1e-6
        On the change in the log-likelihood.
    score : float or None, default 1e-6
        On the length of the score at the new iterate.
    rule : {"all", "any"}, default "all"
        How many of the tolerances must be met.
    each : bool, default False
        Measure the largest change in any one parameter, not the length of the change.

    Raises
    ------
    ValueError
        If a tolerance is not positive, or the rule is unknown.

    Examples
    --------
    >>> from mlelab import Stop, fit, models
    >>> loose = Stop(parameters=0.5, loglik=None, score=None)
    >>> run = fit(models.Exponential([1, 2, 6]), [1], method="newton", stop=loose)
    >>> print(run.status, "by the", run.criterion)
    stopped early by the change in parameters
    """

    parameters: float | None = 1e-6
    loglik: float | None = 1e-6
    score: float | None = 1e-6
    rule: Literal["all", "any"] = "all"
    each: bool = False

    def __post_init__(self) -> None:
        if self.rule not in ("all", "any"):
            raise ValueError(f"rule must be 'all' or 'any'; got {self.rule!r}")
        for tolerance in (self.parameters, self.loglik, self.score):
            if tolerance is not None and not tolerance > 0:
                raise ValueError(
                    "each tolerance must be positive, or None to leave it out"
                )

    @property
    def order(self) -> int:
        """How many derivatives of the log-likelihood the rule needs."""
        if self.score is not None:
            return 1
        return NO_VALUES if self.loglik is None else 0

    def __call__(self, before: Evaluation, after: Evaluation) -> Verdict:
        met = {}
        if self.parameters is not None:
            change = after.theta - before.theta
            size = np.abs(change).max(axis=-1) if self.each else norm(change)
            met["change in parameters"] = size < self.parameters
        if self.loglik is not None:
            gain = after.loglik - before.loglik
            met["change in log-likelihood"] = np.abs(gain) < self.loglik
        if self.score is not None:
            met["score"] = norm(after.score) < self.score
        if not met:
            return np.zeros(len(after.theta), dtype=bool), met
        combine = np.logical_and if self.rule == "all" else np.logical_or
        return combine.reduce(list(met.values())), met
