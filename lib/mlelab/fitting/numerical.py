"""One climb on a `Custom` model, whose derivatives are finite differences.

The quick climb goes first, and most likelihoods need no more. Where it stalls, or
cannot confirm its peak, the careful one takes over.
"""

from collections.abc import Iterator

import numpy as np

from mlelab.fitting.ending import STILL_RISING, Effort, Ending
from mlelab.fitting.probes import quiet_length
from mlelab.foundations.arrays import Array
from mlelab.foundations.curvature import Curvature
from mlelab.models.custom import Custom
from mlelab.solvers.damped_newton import Ascent, climb_carefully
from mlelab.solvers.outer_product import climb_quickly
from mlelab.solvers.result import Status

_MOST_BLUR = 0.1  # standard errors, by which rounding noise may hide a peak's place
# The careful climb's cost grows as the square of the number of parameters. Beyond
# this many, it is not repeated and does not chase tiny gains.
_FEW = 10
# The quick climb measures no noise, so it must not leap far towards a bound, where a
# function may have lost all its digits. This is a factor of about 20.
_LONGEST_LINKED_MOVE = 3.0
_NEARBY_STARTS = 4
_SCATTER = 0.3  # of each parameter's size


def climb_numerically(model: Custom, start: Array, effort: Effort) -> Ending:
    """Climb from `start`, which lies strictly inside the bounds."""
    climber = _Climber(model, effort)
    place = model.parameter_links.to_line(start)
    if not climber.can_start(place):
        return _failed_start(model, start)
    best = climber.climb(place, quickly=True)
    if effort.persistent and len(start) <= _FEW and not climber.quick_was_enough:
        best = _best_of_several(climber, place, best)
    best.path[0] = start  # as given, not through the links
    return best


def _failed_start(model: Custom, start: Array) -> Ending:
    ending = Ending.at([start], -np.inf, Status.DIVERGED)
    if clause := model.why_not_finite(start):
        ending.note = f"{clause}: try another start."
    return ending


def _best_of_several(climber: "_Climber", place: Array, best: Ending) -> Ending:
    """On a hard surface, which way a climb goes is partly chance: so try others."""
    best = _better(best, climber.climb(place, quickly=False))
    start = best.path[0]
    for nearby in _nearby(place, climber.model.parameter_links.sizes(start)):
        if best.is_maximum or climber.near_a_bound(best):
            break
        if climber.can_start(nearby):
            other = climber.climb(nearby, quickly=False)
            other.path.insert(0, start)
            if other.is_maximum:
                best = _better(best, other)
    return best


def _nearby(place: Array, sizes: Array) -> Iterator[Array]:
    rng = np.random.default_rng(0)
    for _ in range(_NEARBY_STARTS):
        yield place + _SCATTER * sizes * rng.uniform(-1, 1, len(place))


def _better(first: Ending, second: Ending) -> Ending:
    """The higher of two endings. In a tie, a maximum, or else the less noisy."""
    gain = second.loglik - first.loglik
    if abs(gain) > max(first.tolerance, second.tolerance):
        return second if gain > 0 else first
    if first.is_maximum or second.is_maximum:
        return first if first.is_maximum else second
    return second if second.noise < first.noise else first


class _Climber:
    """Climbs in the linked values, and reports in the model's own parameters."""

    def __init__(self, model: Custom, effort: Effort) -> None:
        self.model = model
        self.quick_was_enough = False
        self._links = model.parameter_links
        self._surface = model.row_sum()
        self._limit = effort.limit
        least_gain = 0.0 if len(model.names) <= _FEW else 1e-12
        self._enough = max(effort.enough, least_gain)

    def can_start(self, place: Array) -> bool:
        """Whether the log-likelihood is finite at `place`."""
        return bool(np.isfinite(place).all() and np.isfinite(self._loglik(place)))

    def near_a_bound(self, ending: Ending) -> bool:
        """Whether some parameter ran to a bound, which is no failure to be retried."""
        slopes = self._links.slope(np.array([ending.path[0], ending.estimate]))
        return bool((slopes[1] < 1e-4 * slopes[0]).any())

    def climb(self, place: Array, quickly: bool) -> Ending:
        """The careful climb, after the quick one if that is asked for and fails."""
        self._surface.refused = None
        path = [place]
        # At a peak the rows' scores sum to 0, so few rows cannot show every direction.
        if quickly and len(self._surface.weight) > len(place):
            sizes = self._links.sizes(self._links.to_range(place))
            longest = np.where(self._links.bounded, _LONGEST_LINKED_MOVE, np.inf)
            ascent = climb_quickly(self._surface, place, sizes, longest, self._limit)
            if ascent.curvature is not None:
                self.quick_was_enough = True
                return self._ending(ascent)
            self._step_back_from_wall(ascent)
            visited = list(self._links.to_range(np.array(ascent.path)))
            path = ascent.path[: quiet_length(self.model, visited)]
        steps = self.model.first_steps(self._links.to_range(path[-1]))
        left = self._limit - (len(path) - 1)
        ascent = climb_carefully(self._surface, path[-1], steps, left, self._enough)
        ascent.path = path[:-1] + ascent.path
        return self._ending(ascent)

    def _loglik(self, place: Array) -> float:
        return float(self._surface.weight @ self._surface.rows(place))

    def _step_back_from_wall(self, ascent: Ascent) -> float:
        """Undo any last steps that led to no value, and return the value reached."""
        while not np.isfinite(loglik := self._loglik(ascent.path[-1])):
            if len(ascent.path) == 1:
                break
            self._surface.refused = ascent.path.pop()
            ascent.curvature = None
        return loglik

    def _ending(self, ascent: Ascent) -> Ending:
        """Judge where a climb ended."""
        if len(ascent.path) > self._limit + 1:  # the last Newton steps count too
            ascent.path = ascent.path[: self._limit + 1]
            ascent.out_of_iterations = True
        loglik = self._step_back_from_wall(ascent)
        path = list(self._links.to_range(np.array(ascent.path)))
        ending = Ending.at(path, loglik, Status.NOT_A_MAXIMUM)
        curvature = ascent.curvature
        if curvature is not None and curvature.finite:
            ending.root = root_in_model(self.model, ending.estimate, curvature)
            ending.distance = curvature.distance
            ending.noise = curvature.rounding
        if curvature is not None and ascent.took_last_step:
            _judge_peak(ending, curvature)
        else:
            self._explain_failure(ending, ascent)
        return ending

    def _explain_failure(self, ending: Ending, ascent: Ascent) -> None:
        """Give the status, and a note, to a climb that ended short of a peak."""
        if clause := self._wall(ascent):
            ending.status = Status.DIVERGED
            ending.note = (
                f"The way up is blocked, since {clause}. If that is rounding, as in "
                "0 * log(0), compute that row in logarithms. If it is out of range, "
                "give bounds."
            )
        elif ascent.out_of_iterations:
            ending.status = Status.ITERATION_LIMIT
        elif ending.distance > STILL_RISING:
            ending.status = Status.NO_UPHILL_STEP
            ending.note = (
                "The slope leads on, but no step along it gains. The log-likelihood "
                "may have a kink or a jump here, or may have lost its digits."
            )
        else:
            ending.level = ascent.curvature is not None and ascent.curvature.finite

    def _wall(self, ascent: Ascent) -> str:
        """Why the log-likelihood is not finite, if that is what stopped the climb."""
        place = ascent.path[-1]
        sizes = self._links.sizes(self._links.to_range(place))
        refused = self._surface.refused
        if refused is not None and (np.abs(refused - place) <= 1e-3 * sizes).all():
            return self.model.why_not_finite(self._links.to_range(refused))
        curvature = ascent.curvature
        if ascent.out_of_iterations or curvature is None:
            return ""
        if not curvature.distance > STILL_RISING:
            return ""
        peak = self._links.to_range(place + curvature.newton_move)
        return self.model.why_not_finite(peak)


def _judge_peak(ending: Ending, curvature: Curvature) -> None:
    """Accept a peak that was surrounded and stepped to, unless noise hides it."""
    # The parabola errs by a few percent over a step, and less over part of one.
    share_left = 0.05 * curvature.distance / curvature.reach
    ending.distance = max(share_left * curvature.distance, curvature.blur / 6)
    if curvature.blur < _MOST_BLUR and ending.distance < max(1e-3, curvature.blur):
        ending.status = Status.CONVERGED
        ending.level = True
        ending.is_maximum = True
    else:
        ending.status = Status.STOPPED_EARLY
        ending.note = (
            f"The log-likelihood has rounding noise of about {ending.noise:.1g}, which "
            "hides where its maximum is: compute it in float64, and avoid subtracting "
            "large numbers."
        )


def root_in_model(model: Custom, theta: Array, curvature: Curvature) -> Array:
    """A root of the covariance of the model's own parameters."""
    slope = model.parameter_links.slope(theta)
    return slope[:, None] * (curvature.steps @ curvature.root)
