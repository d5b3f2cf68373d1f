"""Fit a stack of altered copies of the data, knowing the fit to the data themselves."""

import numpy as np

from mlelab.fitting import refit
from mlelab.foundations.arrays import Array, norm
from mlelab.models.custom import Custom
from mlelab.models.shared.model import Model
from mlelab.solvers.default import ON_THE_PEAK
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.linear import Spectrum
from mlelab.solvers.result import Result


def refit_start(model: Model, result: Result) -> Array | None:
    """Where a fit to altered data starts: only `Custom` makes no guess from them."""
    return result.estimate if isinstance(model, Custom) else None


def estimates_and_errors(stack: Model, result: Result) -> tuple[Array, Array]:
    """The MLE and its standard errors, for each data set in the stack that has one."""
    # If the model's own start was the MLE, then it may be a formula for the MLE. With
    # several parameters, only the usual fit can tell a peak from rounding error.
    may_be_a_formula = result.iterations == 0 and len(stack.names) == 1
    if may_be_a_formula and stack.well_behaved:
        found = _without_climbing(stack)
        if found is not None:
            return found
    fits = refit(stack, refit_start(stack, result))
    estimates = fits.estimate.compress(fits.is_maximum, axis=0)
    errors = fits.se.compress(fits.is_maximum, axis=0)
    return estimates, errors


def _without_climbing(stack: Model) -> tuple[Array, Array] | None:
    """The model's own starts and the errors there, if each is its data's maximum."""
    with np.errstate(all="ignore"):
        shape = (stack.stack_size(), len(stack.names))
        starts = np.broadcast_to(stack.start(), shape)
        here = Evaluation.at(stack, starts, order=2)
        root = Spectrum.of(here.information).inverse_root()
        distance = norm(np.vecmat(here.score, root))
    if not (distance < ON_THE_PEAK).all():
        return None
    return here.theta, norm(root)
