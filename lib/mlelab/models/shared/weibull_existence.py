"""Find out why Weibull lifetimes have no maximum-likelihood estimate.

Write z = shape * log(t) - x'gamma, where gamma is the shape times the coefficients.
Without late entry the log-likelihood is concave in gamma and the shape, so a maximum
can be missing in just three ways:

- With the shape held, gamma runs off to infinity. That is separation.
- The shape runs off to infinity, since some line passes through every unit's interval.
- The shape falls to 0.

The first two are linear programmes (Silvapulle and Burridge, 1986, "Existence of
maximum likelihood estimates in regression models for grouped and ungrouped data"). The
third is settled by following the profile likelihood of the shape. So is the second, if
late entry spoils the concavity; for a fixed shape it never does.
"""

from typing import NoReturn

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.models.shared import weibull_profile
from mlelab.models.shared.design_matrix import Design
from mlelab.models.shared.separation import escaping_columns
from mlelab.models.shared.weibull_lifetimes import WeibullLifetimes

# The shapes at which the profile is found, times the range of the log ages. At the
# least, ages hardly matter; at the greatest, lifetimes hardly vary.
_SHAPES = np.geomspace(1e-4, 1e4, 25)
_ROUNDING = 1e-14  # of a log age or a fitted value, relative to its size


def require_failure_and_survival(data: WeibullLifetimes) -> None:
    """Refuse data in which no unit failed, or none was seen to last."""
    if not data.event.any():
        raise DataError(
            "no MLE exists: all rows are censored, and with no failures the data only "
            "bound the scale from below. Check that event is 1 for a failure and 0 for "
            "a unit still working. Without event, a row is a failure only if it has "
            "an upper limit, which for an exact time is that time again."
        )
    if data.end is not None and not data._survived.any():
        raise DataError(
            "no MLE exists: every failure is left-censored and no unit was seen to "
            "last for any time, so the data only bound the scale from above. Add the "
            "units that were found still working."
        )


def fits_failures_exactly(data: WeibullLifetimes, design: Design) -> bool:
    """Whether a line passes through the log ages of the first few hundred failures.

    A fit could then mistake rounding error for spread, and seem to converge. Exact
    failures are used if there are any. This is far quicker than `diagnose`.
    """
    failures = data.exact if data.exact.any() else data.event
    rows = np.flatnonzero(failures)[: 200 + 2 * len(design.names)]
    predictors = design.standard[0].take(rows).dense()
    logs = np.log(data._end[rows])
    residuals = logs - predictors @ np.linalg.lstsq(predictors, logs)[0]
    return bool(np.abs(residuals).max() < 1e-8)  # generous: `diagnose` decides


def diagnose(data: WeibullLifetimes, design: Design) -> None:
    """Raise `DataError` if there is no MLE when log(scale) is linear in `design`."""
    informative = np.flatnonzero(data._survived | (data.event == 1))
    data = data.take(informative)
    design = design.take(informative)
    standard, matrix = design.standard  # fails on dependent columns
    predictors = standard.dense()
    # Nothing is lost by a longer life for a unit that survived, or by a shorter life
    # for one that failed. An exact failure did both.
    limits = np.vstack([predictors[data._survived], -predictors[data.event == 1]])
    columns = escaping_columns(limits, matrix, design.constant)
    if columns is not None:
        _report_separation(data, design.listed(columns))

    unlimited = _line_fits_every_row(data, design, limits)
    if unlimited and (data.entry is None or data.exact.any()):
        _report_infinite_shape(data, design)
    if not (unlimited or data._shape_can_vanish):
        return
    profile = _shape_profile(data, predictors, unlimited)
    highest = profile >= profile.max() - weibull_profile.ROUNDING * data.n
    if unlimited and highest[-1]:
        _report_infinite_shape(data, design)
    if highest[0]:
        _report_zero_shape(data)


def _line_fits_every_row(data: WeibullLifetimes, design: Design, limits: Array) -> bool:
    """Whether some x'beta is within what is known of each unit's log lifetime."""
    standard, matrix = design.standard
    predictors = standard.dense()
    log_longest = np.log(data._longest)
    logs = data._end_logs + log_longest
    # Measure from a line through the failures, so that the programme's tolerance is
    # small beside what is left. Where they barely fix the line, all the rows do.
    u = np.linalg.lstsq(predictors, logs)[0]
    failed = (data.exact if data.exact.any() else data.event) == 1
    for _ in range(2):  # the second pass mends the rounding of the first
        residuals = (logs - predictors @ u)[failed]
        u += np.linalg.lstsq(predictors[failed], residuals, rcond=1e-4)[0]
    line = predictors @ u - log_longest
    beta = matrix @ u
    below = (line - data._logs)[data._survived]
    above = (data._end_logs - line)[data.event == 1]
    room = np.concatenate([below, above])
    size = 1 + np.abs(logs).max() + (np.abs(design.values) @ np.abs(beta)).max()
    room[np.abs(room) < _ROUNDING * size] = 0
    room /= np.abs(room).max() or 1.0

    # The last unknown is how fast the shape grows, which cannot be negative.
    unknowns = np.eye(limits.shape[1] + 1)
    constraints = np.vstack([np.column_stack([limits, room]), unknowns[-1]])
    return escaping_columns(constraints, unknowns, None) is not None


def _shape_profile(data: WeibullLifetimes, predictors: Array, whole: bool) -> Array:
    """The greatest log-likelihood at each of a range of shapes, from the least.

    Unless the `whole` range is wanted, this stops once it has clearly risen.
    """
    ages = np.concatenate([data._end, data.time, data._entry])
    spread = np.ptp(np.log(ages[ages > 0])) or 1.0
    rounding = weibull_profile.ROUNDING * data.n
    profile = []
    for peak in weibull_profile.follow(data, predictors, _SHAPES / spread):
        profile.append(peak.loglik)
        if not whole and peak.loglik > profile[0] + 2 * rounding:
            break
    return np.array(profile)


def _report_separation(data: WeibullLifetimes, columns: str) -> NoReturn:
    group = "a group with no failures"
    if (data.event * ~data._survived).any():
        group += ", or one in which every unit had failed when first inspected"
    raise DataError(
        f"no MLE exists: {columns} singles out {group}, so its scale has no finite "
        "estimate. Merge that group with another, or drop the column."
    )


def _report_infinite_shape(data: WeibullLifetimes, design: Design) -> NoReturn:
    if len(design.names) == 1 and design.constant == 0:
        cause = "every unit could have failed at one and the same age"
        way_on = "Add inspections at other ages"
    else:
        columns = design.listed(range(len(design.names)))
        cause = f"{columns} can fit every lifetime exactly, as far as it is known"
        way_on = "Drop a column or add rows"
    raise DataError(
        f"no MLE exists: {cause}. That leaves no spread, so nothing stops the shape "
        f"from growing. {way_on}, or hold the shape at a known value."
    )


def _report_zero_shape(data: WeibullLifetimes) -> NoReturn:
    if data.entry is None:
        cause = "the share of units found failed does not rise with age"
        way_on = "Check which units are marked as failed"
    else:
        cause = (
            "among units that entered late, the failure rate falls with age faster "
            "than any Weibull's can"
        )
        way_on = "Check the ages at entry, add units that were watched from new"
    raise DataError(
        f"no MLE exists: {cause}, so the likelihood keeps rising as the shape falls to "
        f"0. {way_on}, or hold the shape at a known value."
    )
