"""Examine where runs ended: is each at a maximum, and with what covariance?

A maximum needs a Newton step that is small in two senses. It must be small in standard
errors. But that also happens where the likelihood levels off on its way to infinity,
so it must be small beside the working coordinates too.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from mlelab.fitting.numerical import root_in_model
from mlelab.fitting.probes import falls_as_predicted
from mlelab.fitting.sandwich import sandwich
from mlelab.foundations.arrays import Array, Mask, norm
from mlelab.models.custom import Custom
from mlelab.models.shared.coordinates import Coordinates
from mlelab.models.shared.model import Model
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.linear import Spectrum, remaining
from mlelab.solvers.loop import Trace
from mlelab.solvers.result import Status

Information = Literal["observed", "expected", "sandwich"]
CLOSE_ENOUGH = 1e-3
"""A run has converged if the maximum is within this many standard errors."""


@dataclass
class EndPoints:
    """A line for each run, in the model's own parameters."""

    estimate: Array
    loglik: Array
    root: Array
    distance: Array
    status: NDArray[np.object_]


def examine(
    model: Model,
    trace: Trace,
    coordinates: Coordinates,
    information: Information,
    in_coordinates: bool,
) -> EndPoints:
    """Judge each end in working coordinates, where rounding does least harm.

    The default method's trace is already `in_coordinates`, and is held to more.
    """
    if in_coordinates:
        end = trace.last
        estimate = coordinates.to_model(end.theta)
    else:
        estimate = trace.last.theta
        end = Evaluation.at(coordinates, coordinates.from_model(estimate), order=2)
    spectrum = Spectrum.of(end.information)
    root = spectrum.inverse_root()
    distance, relative = remaining(end.theta, end.score, root)
    near = distance < (1e-4 if in_coordinates else CLOSE_ENOUGH)
    settled = relative < (1e-6 if in_coordinates else 1e-2)
    # Far out on a flat stretch, a whole unit still to go is small beside the rest.
    settled &= relative * (1 + norm(end.theta)) < 0.05
    if in_coordinates and not model.well_behaved:
        slight = (spectrum.values[:, 0] < 1e-4) | (norm(root).max(axis=1) > 100)
        for run in np.flatnonzero(near & settled & slight):
            one = coordinates.select(np.array(run))
            place = end.theta[run]
            settled[run] = falls_as_predicted(one, place, root[run], distance[run])
    status = _statuses(model, trace, estimate, distance, near, settled)
    if in_coordinates and not model.well_behaved:
        # The default method has no rule to tighten: only a flat surface stops it early.
        status[status == Status.STOPPED_EARLY] = Status.NOT_A_MAXIMUM

    if information == "expected":
        root = Spectrum.of(coordinates.expected_information(end.theta)).inverse_root()
    unsettled = np.flatnonzero(~(near & settled))
    root[unsettled[status[unsettled] == Status.BOUNDARY]] = np.nan
    if information == "sandwich":
        for run in np.flatnonzero(np.isfinite(root).all(axis=(1, 2))):
            scores = coordinates.row_scores(end.theta[run])
            root[run] = sandwich(scores, model.weight, root[run], status[run])
    root = coordinates.jacobian(end.theta) @ root

    loglik = trace.last.loglik if trace.last.values else end.loglik
    on_a_bound = np.flatnonzero(~np.isfinite(end.theta).all(axis=1))
    if on_a_bound.size and not in_coordinates:  # which the coordinates do not reach
        loglik[on_a_bound] = model.evaluate(estimate[on_a_bound], 0)[0]
    return EndPoints(estimate, loglik, root, distance, status)


def examine_numerically(
    model: Custom, trace: Trace, information: Information
) -> EndPoints:
    """`examine`, for a textbook method on a model with no derivatives of its own."""
    estimate = trace.last.theta
    count, size = estimate.shape
    root = np.full((count, size, size), np.nan)
    distance = np.full(count, np.nan)
    settled = np.zeros(count, dtype=bool)
    for run, theta in enumerate(estimate):
        curvature = model.curvature(theta)
        if curvature is not None:
            root[run] = root_in_model(model, theta, curvature)
            distance[run] = curvature.distance
            settled[run] = curvature.surrounds_peak
    near = distance < CLOSE_ENOUGH
    status = _statuses(model, trace, estimate, distance, near, settled)
    ends = EndPoints(estimate, model.loglik(estimate), root, distance, status)
    use_information(model, ends, information)
    return ends


def use_information(model: Model, ends: EndPoints, information: Information) -> None:
    """Replace the observed information's roots by those that were asked for."""
    if information == "expected":
        expected = model.expected_information(ends.estimate)
        ends.root = Spectrum.of(expected).inverse_root()
    ends.root[ends.status == Status.BOUNDARY] = np.nan
    if information == "sandwich":
        for run in np.flatnonzero(np.isfinite(ends.root).all(axis=(1, 2))):
            theta = ends.estimate[run]
            root = ends.root[run]
            precise = model.centred(theta, root) if isinstance(model, Custom) else model
            scores = precise.row_scores(theta)
            ends.root[run] = sandwich(scores, model.weight, root, ends.status[run])


def _statuses(
    model: Model,
    trace: Trace,
    estimate: Array,
    distance: Array,
    near: Mask,
    settled: Mask,
) -> NDArray[np.object_]:
    """The loop's statuses, corrected by what was found at each end."""
    status = trace.status
    at_maximum = near & settled & np.isfinite(estimate).all(axis=1)
    stopped = status == Status.STOPPED_EARLY
    status[stopped & np.isnan(distance)] = Status.NOT_A_MAXIMUM
    status[stopped & near & ~settled] = Status.NOT_A_MAXIMUM
    others = np.flatnonzero(~at_maximum)
    if others.size:
        near_edge = model.parameter_links.near_edge(estimate[others])
        status[others[near_edge]] = Status.BOUNDARY
    # Comparing statuses is slow, and in a bootstrap nearly every run has stopped.
    stopped[~stopped] = status[~stopped] == Status.NO_UPHILL_STEP
    status[at_maximum & stopped] = Status.CONVERGED
    return status
