"""The default method, for one run on a model that may be ill-behaved.

It alternates between climbing, with some parameters held on their bounds, and looking
around for a reason to hold another or to let one go: an active-set method.
"""

import numpy as np

from mlelab.fitting.edges import Edges
from mlelab.fitting.end_points import examine
from mlelab.fitting.ending import STILL_RISING, Effort, Ending
from mlelab.fitting.numerical import climb_numerically
from mlelab.fitting.probes import quiet_length
from mlelab.foundations.arrays import Array, Mask
from mlelab.models.custom import Custom
from mlelab.models.shared.fixed import HeldValues
from mlelab.models.shared.model import Model
from mlelab.solvers.default import climb
from mlelab.solvers.result import Status


def maximise(
    model: Model,
    start: Array,
    effort: Effort,
    *,
    pinned: Mask | None = None,
    held: Mask | None = None,
) -> Ending:
    """Maximise over the parameters that are not `pinned`, bounds included.

    Those that are `held`, by default any that start on a bound, wait for a reason to
    move.
    """
    links = model.parameter_links
    if pinned is None:
        pinned = np.zeros(len(start), dtype=bool)
    if held is None:
        held = ((start == links.low) | (start == links.high)) & ~pinned
    theta = start
    path: list[Array] = []
    for _ in range(2 * len(start) + 3):  # time to hold each, and to let each go again
        ending = _climb_holding(model, theta, held | pinned, effort)
        ending.held = held
        path += ending.path
        at_peak = ending.is_maximum and not held.any()
        if at_peak or model.well_behaved or not np.isfinite(ending.loglik):
            break
        move = Edges(model, ending, pinned).next_move()
        if move is None:
            break
        theta, held = move
    ending.path = path
    if ending.held.any() and ending.level:
        ending.status = Status.BOUNDARY
        ending.note = _name_bounds(model, ending)
    return ending


def _name_bounds(model: Model, ending: Ending) -> str:
    names = " and ".join(model.names[j] for j in np.flatnonzero(ending.held))
    return (
        f"The likelihood is highest with {names} on a bound, where standard errors do "
        "not apply: use `profile_interval`."
    )


def _climb_holding(model: Model, theta: Array, still: Mask, effort: Effort) -> Ending:
    """One climb, in which the parameters marked `still` keep their values."""
    if not still.any():
        return _climb(model, theta, effort)
    if still.all():
        return _stand(model, theta)
    held = {int(j): theta[j] for j in np.flatnonzero(still)}
    ending = _climb(model.fix_positions(held), theta[~still], effort)
    ending.path = list(HeldValues(held, len(theta)).fill_in(np.array(ending.path)))
    root = np.zeros((len(theta), len(theta)))
    root[np.ix_(~still, ~still)] = ending.root
    ending.root = root
    return ending


def _stand(model: Model, theta: Array) -> Ending:
    """The ending when no parameter may move."""
    loglik = float(model.loglik(theta))
    if not np.isfinite(loglik):
        return Ending.at([theta], -np.inf, Status.DIVERGED)
    ending = Ending.at([theta], loglik, Status.CONVERGED)
    ending.root[...] = 0
    ending.distance = 0.0
    ending.level = True
    ending.is_maximum = True
    return ending


def _climb(model: Model, start: Array, effort: Effort) -> Ending:
    """One climb, with the model's own derivatives if it has any."""
    if isinstance(model, Custom):
        return climb_numerically(model, start, effort)
    coordinates = model.working_coordinates()
    trace = climb(coordinates, coordinates.from_model(start[None]), effort.limit)
    ends = examine(model, trace, coordinates, "observed", in_coordinates=True)
    visited = np.concatenate([u for _, u, _ in trace.visits])
    path = [start, *coordinates.to_model(visited[1:])]
    loglik = float(np.nan_to_num(ends.loglik[0], nan=-np.inf, neginf=-np.inf))
    ending = Ending.at(path, loglik, ends.status[0])
    ending.root = ends.root[0]
    ending.distance = float(ends.distance[0])
    ending.is_maximum = ending.status == Status.CONVERGED
    cut_short = ending.status in (Status.DIVERGED, Status.ITERATION_LIMIT)
    ending.level = not cut_short and not ending.distance > STILL_RISING
    if not (ending.is_maximum or model.well_behaved) and np.isfinite(loglik):
        _retreat_from_noise(model, ending)
    return ending


def _retreat_from_noise(model: Model, ending: Ending) -> None:
    """Undo the last iterations, if they only chased the function's rounding noise."""
    length = quiet_length(model, ending.path)
    if length == len(ending.path):
        return
    ending.path = ending.path[:length]
    heights = model.loglik(np.array(ending.path[-2:]))
    ending.loglik = float(heights[-1])
    ending.status = Status.NOT_A_MAXIMUM
    ending.root = np.full_like(ending.root, np.nan)
    ending.distance = np.nan
    ending.level = bool(np.ptp(heights) < 0.01)
