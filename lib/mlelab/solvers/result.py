"""The result that every method returns."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from html import escape

import numpy as np

from mlelab.foundations.arrays import Array, Index, Objective, norm


class Status(StrEnum):
    CONVERGED = "converged"
    STOPPED_EARLY = "stopped early"
    NOT_A_MAXIMUM = "not a maximum"
    BOUNDARY = "boundary"
    DIVERGED = "diverged"
    SINGULAR = "singular"
    NO_UPHILL_STEP = "no uphill step"
    ITERATION_LIMIT = "iteration limit"


_EXPLANATIONS = {
    Status.CONVERGED: "",
    Status.STOPPED_EARLY: "The stopping rule was met short of the maximum: tighten it.",
    Status.NOT_A_MAXIMUM: "The run stopped where the surface is flat or curves upward: try another start. "
    "If all end so, there may be no single maximum.",
    Status.BOUNDARY: "A parameter went to the edge of its range, where standard errors do not apply.",
    Status.DIVERGED: "The next value was not finite: try a smaller step or another start.",
    Status.SINGULAR: "The information could not be inverted: try another start, or the default method.",
    Status.NO_UPHILL_STEP: "No step along the direction raised the log-likelihood: try the default method.",
    Status.ITERATION_LIMIT: "The stopping rule was not met: allow more iterations or change the step.",
}


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """A run's iterates, the start first. Values are computed when first asked for."""

    theta: Array
    step: Array
    """The step length that led to each iterate; NaN where there is no single such number."""
    _objective: Objective

    def __len__(self) -> int:
        return len(self.theta)

    def at(self, iterations: Index) -> "History":
        """Some of the iterates, so that a long run can be plotted without evaluating them all."""
        return History(self.theta[iterations], self.step[iterations], self._objective)

    def _values(self, order: int) -> Array:
        rows = getattr(self._objective, "rows", self._objective.n)
        parts = np.array_split(self.theta, min(len(self), 1 + len(self) * rows // 2**18))
        with np.errstate(all="ignore"):
            return np.concatenate([self._objective.evaluate(part, order)[order] for part in parts])

    @cached_property
    def loglik(self) -> Array:
        return self._values(0)

    @cached_property
    def score(self) -> Array:
        return self._values(1)

    def __repr__(self) -> str:
        return f"History of {len(self)} iterates, from {self.theta[0]} to {self.theta[-1]}"


class Paths:
    """The visits of a stack of runs, regrouped by run."""

    def __init__(self, visits: list[tuple[Index, Array, Array]]) -> None:
        runs, theta, step = (np.concatenate(part) for part in zip(*visits))
        order = np.argsort(runs, kind="stable")
        self._runs, self._theta, self._step = runs[order], theta[order], step[order]

    def history(self, run: int, objective: Objective) -> History:
        rows = slice(*np.searchsorted(self._runs, [run, run + 1]))
        return History(self._theta[rows], self._step[rows], objective)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    names: tuple[str, ...]
    method: str
    estimate: Array
    root: Array
    """A square root of the covariance; NaN where the information is not positive definite."""
    loglik: float
    distance: float
    """How far the maximum still is, in standard errors, by one more Newton step."""
    status: Status
    criterion: str
    """The stopping criteria that the last iteration met."""
    iterations: int
    restarted: bool
    """Whether the default method gave up on the start that it was given, and used the model's own."""
    history: History
    coefficients: tuple[int, ...] = ()
    """The positions of the parameters that it makes sense to test against 0."""

    @property
    def converged(self) -> bool:
        return self.status == Status.CONVERGED

    @property
    def se(self) -> Array:
        return norm(self.root)

    @property
    def covariance(self) -> Array:
        return self.root @ self.root.T

    @property
    def score(self) -> Array:
        return np.asarray(History(self.estimate[None], np.empty(1), self.history._objective).score[0])

    @property
    def message(self) -> str:
        words = (
            f"{self.status.capitalize()} after {self.iterations:,} iteration{'s' * (self.iterations != 1)}"
        )
        words += f" (criterion: {self.criterion})." if self.criterion else "."
        if self.restarted:
            words += " The start given did not lead to the maximum, so the model's own start was used."
        if not self.converged:
            words += f" {_EXPLANATIONS[self.status]}"
            if np.isfinite(size := norm(self.score)):
                words += f" The score still has length {size:.3g}."
        return words

    def _summary(self) -> list[tuple[str, str, str]]:
        errors = [f"{se:.6g}" if np.isfinite(se) else "none" for se in self.se]
        return [("", "estimate", "std. error"), *zip(self.names, (f"{x:.8g}" for x in self.estimate), errors)]

    def __repr__(self) -> str:
        width = max(map(len, self.names))
        rows = [f"{name:<{width}} {value:>15} {se:>13}" for name, value, se in self._summary()]
        return "\n".join([f"{self.method}: {self.message}", *rows, f"log-likelihood {self.loglik:.10g}"])

    def _repr_html_(self) -> str:
        rows = "".join(
            f"<tr><th>{escape(name)}</th><td>{a}</td><td>{b}</td></tr>" for name, a, b in self._summary()
        )
        heading = f"<p><b>{escape(self.method)}</b>: {escape(self.message)}</p>"
        return f"{heading}<table>{rows}</table><p>Log-likelihood {self.loglik:.10g}</p>"
