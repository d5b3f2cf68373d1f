"""Profile-likelihood intervals."""

import numpy as np

from mlelab.fitting import fit
from mlelab.fitting.default import usual_limit
from mlelab.fitting.ending import Effort, Ending
from mlelab.fitting.search import maximise
from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import warn
from mlelab.inference.mixture_profile import coin_limits
from mlelab.inference.profile_curve import ProfileCurve
from mlelab.inference.profile_limit import Limit, LimitSearch
from mlelab.inference.wald import critical_value
from mlelab.models.binomial_mixture import BinomialMixture
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result, Status

_MOST_PEAKS = 10


def profile_interval(model: Model, level: float = 0.95) -> Array:
    """For each parameter, the values that a likelihood-ratio test would not reject.

    The other parameters are fitted afresh at each value, walking out from the maximum,
    which may be on a bound. Each limit is one of three things: a crossing of the
    cut-off that has been checked; the end of the parameter's range, which may be
    infinite, if the likelihood never falls far enough; or NaN, with a warning that
    says why. If the walk meets a higher peak, it warns and starts again from there.

    For `BinomialMixture` every peak counts, and the rows are for the higher and the
    lower coin, in the order of the estimate.

    Parameters
    ----------
    model : Model
        A likelihood with its data.
    level : float, default 0.95
        The confidence level.

    Returns
    -------
    ndarray
        A row (low, high) for each parameter.

    Raises
    ------
    DataError
        If the data have no MLE.
    ValueError
        If the fit fails, or the level is not between 0 and 1.

    Examples
    --------
    >>> from mlelab import models, profile_interval
    >>> profile_interval(models.Exponential([1, 2, 6, 7])).round(2)
    array([[ 1.72, 12.88]])
    """
    drop = critical_value(level) ** 2 / 2
    best = fit(model)
    with np.errstate(all="ignore"):
        if isinstance(model, BinomialMixture):
            return coin_limits(model, best.estimate, drop)
        peak = _as_peak(model, best)
        for _ in range(_MOST_PEAKS):
            limits, higher = _limits_around(model, peak, drop)
            if higher is None:
                break
            warn(_higher_ground(model, higher, best))
            if not higher.is_maximum:
                break
            peak = higher
    return _report(model, limits)


def _as_peak(model: Model, best: Result) -> Ending:
    """The fit, with what a walk needs to know about it."""
    if best.converged:
        peak = Ending.at([best.estimate], best.loglik, best.status)
        peak.root = best.root
        return peak
    if best.status == Status.BOUNDARY:
        peak = maximise(model, best.estimate, Effort(usual_limit(model)))
        if peak.is_maximum or peak.status == Status.BOUNDARY:
            return peak
    raise ValueError(f"a profile needs the maximum. {best.message}")


def _limits_around(
    model: Model, peak: Ending, drop: float
) -> tuple[list[Limit], Ending | None]:
    """Each parameter's low and high limit, and where any higher ground leads."""
    limits = []
    higher = None
    for j in range(len(model.names)):
        for side in (-1, 1):
            curve = ProfileCurve(model, peak, j)
            limits.append(LimitSearch(curve, side, drop).run())
            if curve.higher is not None and not (higher and higher.is_maximum):
                start = curve.links.to_range(curve.higher.place)
                higher = maximise(model, start, Effort(usual_limit(model)))
    return limits, higher


def _higher_ground(model: Model, higher: Ending, best: Result) -> str:
    """The warning that the fit was only a local maximum."""
    pairs = zip(model.names, higher.estimate)
    where = ", ".join(f"{name} = {value:.6g}" for name, value in pairs)
    heights = f"{higher.loglik:.6g}, against the fit's {best.loglik:.6g}"
    if higher.is_maximum:
        return (
            f"the profile met a higher peak at {where}: its log-likelihood is "
            f"{heights}. These intervals are around that peak. Fit again from there"
        )
    return (
        f"the profile met higher ground with no peak, towards {where}: the "
        f"log-likelihood there is {heights}. So the fit is only a local maximum, and "
        "these intervals are around it. Bounds can rule out such values"
    )


def _report(model: Model, limits: list[Limit]) -> Array:
    """The limits as an array, with a warning for each that is missing."""
    for k, limit in enumerate(limits):
        if limit.doubt:
            j, side = divmod(k, 2)
            which = f"the {('lower', 'upper')[side]} limit of {model.names[j]}"
            warn(f"{which} could not be found, and is NaN: {limit.doubt}")
    return np.reshape([limit.value for limit in limits], (-1, 2))
