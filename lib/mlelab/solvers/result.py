"""The result that every method returns."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from html import escape

import numpy as np

from mlelab.foundations.arrays import Array, Index, Objective, norm

Visit = tuple[Index, Array, Array]
"""Some runs, the parameters that each moved to, and the step length that took it."""
_CELLS_AT_ONCE = 2**18


class Status(StrEnum):
    """How a run ended. Each status is also a string, and equal to its words.

    Only `CONVERGED` is a success: the information is positive definite beyond any
    rounding noise, and the maximum is within 0.001 standard errors. For the others,
    `Result.message` says what to try.

    Examples
    --------
    >>> from mlelab import Status, fit, models
    >>> status = fit(models.Normal([1, 2, 4])).status
    >>> status == Status.CONVERGED == "converged"
    True
    """

    CONVERGED = "converged"
    STOPPED_EARLY = "stopped early"
    NOT_A_MAXIMUM = "not a maximum"
    BOUNDARY = "boundary"
    DIVERGED = "diverged"
    SINGULAR = "singular"
    NO_UPHILL_STEP = "no uphill step"
    ITERATION_LIMIT = "iteration limit"


_EXPLANATIONS = {
    Status.STOPPED_EARLY: "The stopping rule was met short of the maximum: tighten it.",
    Status.NOT_A_MAXIMUM: (
        "The run stopped where the surface is flat or curves upward: try another "
        "start. If all end so, there may be no single maximum."
    ),
    Status.BOUNDARY: (
        "A parameter went to the edge of its range, where standard errors do not apply."
    ),
    Status.DIVERGED: (
        "The next value was not finite: try a smaller step or another start."
    ),
    Status.SINGULAR: (
        "The information could not be inverted: try another start, or the default "
        "method."
    ),
    Status.NO_UPHILL_STEP: (
        "No step along the direction raised the log-likelihood: try the default method."
    ),
    Status.ITERATION_LIMIT: (
        "The stopping rule was not met: allow more iterations or change the step."
    ),
}


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """A run's iterates, the start first. Values are computed when first asked for."""

    theta: Array
    step: Array
    """The step length that led to each iterate; NaN where there is no such number."""
    _objective: Objective

    def __len__(self) -> int:
        return len(self.theta)

    def at(self, iterations: Index) -> "History":
        """Some of the iterates, so that a plot need not evaluate them all."""
        return History(self.theta[iterations], self.step[iterations], self._objective)

    def _values(self, order: int) -> Array:
        rows = getattr(self._objective, "rows", self._objective.n)
        count = min(len(self), 1 + len(self) * rows // _CELLS_AT_ONCE)
        values = []
        with np.errstate(all="ignore"):
            for part in np.array_split(self.theta, count):
                values.append(self._objective.evaluate(part, order)[order])
        return np.concatenate(values)

    @cached_property
    def loglik(self) -> Array:
        """The log-likelihood at each iterate."""
        return self._values(0)

    @cached_property
    def score(self) -> Array:
        """The score at each iterate."""
        return self._values(1)

    def __repr__(self) -> str:
        first, last = self.theta[[0, -1]]
        return f"History of {len(self)} iterates, from {first} to {last}"


class Paths:
    """The visits of a stack of runs, regrouped by run."""

    def __init__(self, visits: list[Visit]) -> None:
        runs, theta, step = (np.concatenate(part) for part in zip(*visits))
        order = np.argsort(runs, kind="stable")
        self._runs = runs[order]
        self._theta = theta[order]
        self._step = step[order]

    def history(self, run: int, objective: Objective) -> History:
        """One run's iterates."""
        first, end = np.searchsorted(self._runs, [run, run + 1])
        return History(self._theta[first:end], self._step[first:end], objective)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """One run of a method, as `fit` returns it. Print it for a short table.

    Attributes
    ----------
    names : tuple of str
        The parameters.
    method : str
        The method's name.
    estimate : ndarray
        The maximum if the run converged, and otherwise its last finite iterate.
    root : ndarray
        A square root of the covariance; NaN unless the information is positive
        definite. `se` and `covariance` come from it.
    loglik : float
        The log-likelihood at the estimate.
    distance : float
        How far the maximum still is, in standard errors, by one more Newton step.
    status : Status
        How the run ended. `message` says so in words, with what to try.
    criterion : str
        The stopping criteria that the last iteration met.
    note : str
        What is known of a failure beyond its status, such as the row that was NaN.
    iterations : int
        How many updates were made.
    restarted : bool
        Whether the default method gave up on the given start, for the model's own.
    history : History
        Each iterate's `theta`, `step`, `loglik` and `score`, with the start first.
    coefficients : tuple of int
        The positions of the parameters that it makes sense to test against 0.

    Examples
    --------
    >>> from mlelab import fit, models
    >>> result = fit(models.Exponential([1, 2, 6, 7]), start=[1], method="newton")
    >>> result.converged, result.estimate.round(6), result.se.round(6)
    (True, array([4.]), array([2.]))
    >>> result.history.theta[:3, 0].round(3)
    array([1.   , 1.429, 1.988])
    """

    names: tuple[str, ...]
    method: str
    estimate: Array
    root: Array
    loglik: float
    distance: float
    status: Status
    criterion: str
    note: str = ""
    iterations: int
    restarted: bool
    history: History
    coefficients: tuple[int, ...] = ()

    @property
    def converged(self) -> bool:
        """Whether the run ended at a maximum inside the parameters' ranges."""
        return self.status == Status.CONVERGED

    @property
    def se(self) -> Array:
        """The standard errors."""
        return norm(self.root)

    @property
    def covariance(self) -> Array:
        """The estimated covariance of the estimates."""
        return self.root @ self.root.T

    @cached_property
    def score(self) -> Array:
        """The score at the estimate."""
        end = History(self.estimate[None], np.empty(1), self.history._objective)
        return np.asarray(end.score[0])

    @property
    def message(self) -> str:
        """How the run ended and, if it failed, what to try."""
        noun = "iteration" if self.iterations == 1 else "iterations"
        opening = f"{self.status.capitalize()} after {self.iterations:,} {noun}"
        if self.criterion:
            opening += f" (criterion: {self.criterion})"
        sentences = [f"{opening}."]
        if self.restarted:
            sentences.append(
                "The start given did not lead to the maximum, so the model's own start "
                "was used."
            )
        if not self.converged:
            sentences.append(self.note or _EXPLANATIONS[self.status])
            length = norm(self.score)
            if np.isfinite(length) and not self.note:
                sentences.append(f"The score still has length {length:.3g}.")
        return " ".join(sentences)

    def _table(self) -> list[tuple[str, str, str]]:
        """A heading, then each parameter's name, estimate and standard error."""
        rows = [("", "estimate", "std. error")]
        for name, value, se in zip(self.names, self.estimate, self.se):
            error = f"{se:.6g}" if np.isfinite(se) else "none"
            rows.append((name, f"{value:.8g}", error))
        return rows

    def __repr__(self) -> str:
        width = max(map(len, self.names))
        lines = [f"{self.method}: {self.message}"]
        for name, value, se in self._table():
            lines.append(f"{name:<{width}} {value:>15} {se:>13}")
        lines.append(f"log-likelihood {self.loglik:.10g}")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        heading = f"<p><b>{escape(self.method)}</b>: {escape(self.message)}</p>"
        rows = ""
        for name, value, se in self._table():
            rows += f"<tr><th>{escape(name)}</th><td>{value}</td><td>{se}</td></tr>"
        footing = f"<p>Log-likelihood {self.loglik:.10g}</p>"
        return f"{heading}<table>{rows}</table>{footing}"
