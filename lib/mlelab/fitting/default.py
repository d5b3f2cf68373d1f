"""The default method on a stack of starts or of data sets, and its restarts."""

import numpy as np

from mlelab.fitting.edges import Edges
from mlelab.fitting.end_points import Information
from mlelab.fitting.ending import Effort, Ending
from mlelab.fitting.judgement import Fits
from mlelab.fitting.search import maximise
from mlelab.foundations.arrays import Array
from mlelab.models.custom import Custom
from mlelab.models.shared.model import Model
from mlelab.solvers.default import climb
from mlelab.solvers.result import Status


def usual_limit(model: Model) -> int:
    """The iteration limit, which is raised where a narrow, curved ridge is likely.

    One huge count beside small ones makes such a ridge.
    """
    if model.n > 10_000 * model.rows:
        return 2000
    return 200


def run_default(
    model: Model,
    starts: Array,
    information: Information = "observed",
    limit: int | None = None,
    persistent: bool = False,
) -> Fits:
    """One run for each start. If `model` is a stack, each has its own data set.

    A `limit` that is given is kept to, so nothing is tried after it is reached.
    """
    if isinstance(model, Custom):
        # Following a valley by finite differences can take hundreds of iterations.
        usual = max(usual_limit(model), 1000 if persistent else 0)
        effort = Effort(limit or usual, persistent=persistent and limit is None)
        endings = []
        for run, start in enumerate(starts):
            one = model.select(np.array(run))
            endings.append(_within(limit, one, maximise(one, start, effort)))
        return Fits.of_endings(model, endings, information)

    coordinates = model.working_coordinates()
    places = coordinates.from_model(starts)
    trace = climb(coordinates, places, limit or usual_limit(model))
    fits = Fits.judge(model, "auto", trace, coordinates, information)
    runs, _, steps = fits.visits[0]
    fits.visits[0] = (runs, starts, steps)  # as given, not through the coordinates
    if not model.well_behaved and model.parameter_links.bounded.any():
        _settle_on_bounds(fits, information, limit)
    return fits


def _within(limit: int | None, model: Model, ending: Ending) -> Ending:
    """The ending, cut short if its several climbs came to more than `limit`."""
    if limit is None or len(ending.path) <= limit + 1:
        return ending
    path = ending.path[: limit + 1]
    return Ending.at(path, float(model.loglik(path[-1])), Status.ITERATION_LIMIT)


def _settle_on_bounds(fits: Fits, information: Information, limit: int | None) -> None:
    """Go on with the runs that failed by running towards a bound."""
    nothing_pinned = np.zeros(len(fits.model.names), dtype=bool)
    for run in np.flatnonzero(~fits.converged & np.isfinite(fits.loglik)):
        model = fits.model.select(np.array(run))
        left = usual_limit(model) if limit is None else limit - fits.iterations[run] - 1
        if left < 1:
            continue
        stalled = Ending.at([fits.estimate[run]], fits.loglik[run], fits.status[run])
        move = Edges(model, stalled, nothing_pinned).move_at_a_bound()
        if move is None:
            continue
        ending = maximise(model, move.theta, Effort(left), held=move.held)
        sequel = Fits.of_endings(model, [_within(left, model, ending)], information)
        fits.go_on(np.array([run]), sequel)
