"""SciPy's BFGS, recorded as our own iterations are."""

import warnings

import numpy as np

from mlelab.foundations.arrays import Array, Objective
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.loop import Trace
from mlelab.solvers.result import Status

_STATUS_FOR_CODE = {
    0: Status.STOPPED_EARLY,
    1: Status.ITERATION_LIMIT,
    2: Status.NO_UPHILL_STEP,
}


def bfgs(objective: Objective, starts: Array, tolerance: float, limit: int) -> Trace:
    """Minimise minus the log-likelihood, until no score exceeds `tolerance`."""
    from scipy.optimize import minimize  # slow to import

    def negative(theta: Array) -> tuple[float, Array]:
        loglik, score, *_ = objective.evaluate(theta[None], 1)
        if not np.isfinite(loglik[0]):
            return np.inf, np.zeros_like(theta)
        return -loglik[0], -score[0]

    trace = Trace.begin(Evaluation.at(objective, starts, order=1))
    trace.status[~trace.last.finite] = Status.DIVERGED
    for run in np.flatnonzero(trace.last.finite):
        path: list[Array] = []
        with warnings.catch_warnings():
            # The status reports a line search that failed.
            warnings.simplefilter("ignore", RuntimeWarning)
            answer = minimize(
                negative,
                starts[run],
                jac=True,
                method="BFGS",
                callback=path.append,
                options={"gtol": tolerance, "maxiter": limit},
            )
        this_run = np.array([run])
        for theta in path:
            trace.visits.append((this_run, theta[None], np.array([np.nan])))
        trace.iterations[run] = len(path)
        trace.last[this_run] = Evaluation.at(objective, answer.x[None], order=1)
        trace.status[run] = _STATUS_FOR_CODE.get(answer.status, Status.DIVERGED)
        trace.criterion[run] = ", score" if answer.success else ""
    return trace
