"""Turn the iterates of a lesson's own loop into a `Result`, like one from `fit`."""

import numpy as np
from numpy.typing import ArrayLike

from mlelab.fitting.judgement import Fits
from mlelab.models.shared.model import Model
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.loop import Trace
from mlelab.solvers.result import Result, Status


@np.errstate(all="ignore")
def judged(
    model: Model, iterates: ArrayLike, method: str, max_iterations: int
) -> Result:
    """Find out whether a list of iterates ends at a maximum.

    Parameters
    ----------
    model : Model
        The likelihood that the loop was climbing.
    iterates : array_like
        The start, and then each iterate. A last one that is not finite, or that did
        not move, does not count as an iteration.
    method : str
        A name for the run.
    max_iterations : int
        The loop's limit.

    Returns
    -------
    Result

    Examples
    --------
    >>> from mlelab import models
    >>> run = judged(models.Exponential([2, 4, 9]), [1, 3, 5], "mine", 100)
    >>> run.converged, run.iterations
    (True, 2)
    """
    # The library advances many runs at once, so each iterate is a stack of one.
    theta = np.asarray(iterates, dtype=float).reshape(-1, 1, len(model.names))
    status = Status.STOPPED_EARLY  # until `Fits.judge` finds a maximum there
    if not np.isfinite(theta[-1]).all():
        status = Status.DIVERGED
        theta = theta[:-1]
    elif len(theta) > 1 and (theta[-1] == theta[-2]).all():
        status = Status.NO_UPHILL_STEP
        theta = theta[:-1]
    elif len(theta) > max_iterations:
        status = Status.ITERATION_LIMIT
    trace = Trace.begin(Evaluation.at(model, theta[-1], order=0))
    trace.status[0] = status
    trace.iterations[0] = len(theta) - 1
    only_run = np.zeros(1, dtype=int)
    unknown_step = np.full(1, np.nan)
    trace.visits = [(only_run, each, unknown_step) for each in theta]
    return Fits.judge(model, method, trace, model.working_coordinates(), "observed")[0]
