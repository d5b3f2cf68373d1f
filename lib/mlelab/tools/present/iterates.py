"""A result for iterates that a chapter's own loop made, so that they are judged and shown as `fit`'s are."""

import numpy as np
from numpy.typing import ArrayLike

from mlelab.fitting.judgement import Fits
from mlelab.models.shared.model import Model
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.loop import Trace
from mlelab.solvers.result import Result, Status


@np.errstate(all="ignore")
def judged(model: Model, iterates: ArrayLike, method: str, max_iterations: int) -> Result:
    """`iterates` begin with the start. A last one that is not finite, or did not move, is no iteration."""
    theta = np.asarray(iterates, dtype=float).reshape(-1, 1, len(model.names))
    status = Status.ITERATION_LIMIT if len(theta) > max_iterations else Status.STOPPED_EARLY
    if not np.isfinite(theta[-1]).all():
        theta, status = theta[:-1], Status.DIVERGED
    elif len(theta) > 1 and (theta[-1] == theta[-2]).all():
        theta, status = theta[:-1], Status.NO_UPHILL_STEP
    trace = Trace.begin(Evaluation.at(model, theta[-1], order=0))
    trace.status[0], trace.iterations[0] = status, len(theta) - 1
    trace.visits = [(np.zeros(1, dtype=int), each, np.full(1, np.nan)) for each in theta]
    return Fits.judge(model, method, trace, model.coordinates(), "observed")[0]
