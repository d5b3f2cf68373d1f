"""Newton's method for a root of one function of one variable."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from mlelab.foundations.arrays import Array, Derivatives, Index
from mlelab.solvers.directions import newton
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.loop import Search, iterate
from mlelab.solvers.result import Paths, Result, Status
from mlelab.solvers.steps import fixed
from mlelab.solvers.stopping import Stop

Function = Callable[[Array], Array]


@dataclass(frozen=True)
class _Equation:
    """g(x) = 0, with g as the score and -|g| as the log-likelihood."""

    g: Function
    slope: Function
    n: int = 1

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        value = np.asarray(self.g(theta), dtype=float)
        slope = self.slope(theta) + np.zeros_like(theta)  # it may be a constant
        return -np.abs(value[..., 0]), value, -slope[..., None]

    def select(self, runs: Index) -> Self:
        return self


def newton_root(
    g: Function,
    slope: Function,
    start: float,
    tolerance: float = 1e-10,
    max_iterations: int = 100,
) -> Result:
    """Solve g(x) = 0 by following tangents.

    Parameters
    ----------
    g, slope : function
        The function and its derivative. Both must accept arrays.
    start : float
        The first x.
    tolerance : float, default 1e-10
        Stop at a step shorter than this.
    max_iterations : int, default 100
        The most steps to take.

    Returns
    -------
    Result
        Its `score` is g, and its `loglik` is -|g|. A root has no standard error.

    Examples
    --------
    >>> from mlelab import newton_root
    >>> run = newton_root(lambda x: x**2 - 2, lambda x: 2 * x, start=1)
    >>> run.history.theta[:4, 0].round(5)
    array([1.     , 1.5    , 1.41667, 1.41422])
    """
    equation = _Equation(g, slope)
    update = Search(newton, fixed(np.ones(1)))
    stop = Stop(parameters=tolerance, loglik=None, score=None)
    with np.errstate(all="ignore"):
        first = Evaluation.at(equation, np.array([[start]], dtype=float), order=2)
        trace = iterate(equation, first, update, stop, max_iterations)
    found = trace.status[0] == Status.STOPPED_EARLY or trace.last.score[0, 0] == 0
    return Result(
        names=("x",),
        method="root",
        estimate=trace.last.theta[0],
        root=np.full((1, 1), np.nan),
        loglik=float(trace.last.loglik[0]),
        distance=np.nan,
        status=Status.CONVERGED if found else trace.status[0],
        criterion=trace.criterion[0].removeprefix(", "),
        iterations=int(trace.iterations[0]),
        restarted=False,
        history=Paths(trace.visits).history(0, equation),
    )
