"""SciPy's BFGS, recorded as our own iterations are."""

import warnings

import numpy as np

from mlelab.foundations.arrays import Array, Objective
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.loop import Trace
from mlelab.solvers.result import Status

_STATUSES = {0: Status.STOPPED_EARLY, 1: Status.ITERATION_LIMIT, 2: Status.NO_UPHILL_STEP}


def bfgs(objective: Objective, starts: Array, tolerance: float, limit: int) -> Trace:
    """Minimise the negative log-likelihood until no entry of the score exceeds `tolerance`."""
    from scipy.optimize import minimize

    def negative(theta: Array) -> tuple[float, Array]:
        loglik, score, *_ = objective.evaluate(theta[None], 1)
        return (-loglik[0], -score[0]) if np.isfinite(loglik[0]) else (np.inf, np.zeros_like(theta))

    trace = Trace.begin(Evaluation.at(objective, starts, order=1))
    trace.status[~trace.last.finite] = Status.DIVERGED
    for run in np.flatnonzero(trace.last.finite):
        path: list[Array] = []
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # the status reports a failed line search
            options = {"gtol": tolerance, "maxiter": limit}
            answer = minimize(
                negative, starts[run], jac=True, method="BFGS", callback=path.append, options=options
            )
        trace.last[np.array([run])] = Evaluation.at(objective, answer.x[None], order=1)
        trace.status[run], trace.iterations[run] = _STATUSES.get(answer.status, Status.DIVERGED), len(path)
        trace.criterion[run] = ", score" if answer.success else ""
        trace.visits += [(np.array([run]), theta[None], np.array([np.nan])) for theta in path]
    return trace
