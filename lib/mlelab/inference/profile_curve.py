"""One parameter's profile: the greatest log-likelihood at each of its values.

A *slice* is that greatest value, found over the other parameters. The climb to it may
fail, so each slice says whether it can be believed.
"""

from dataclasses import dataclass

import numpy as np

from mlelab.fitting.ending import Effort, Ending
from mlelab.fitting.probes import loglik_noise
from mlelab.fitting.search import maximise
from mlelab.foundations.arrays import Array
from mlelab.models.custom import Custom
from mlelab.models.shared.model import Model

# An error of this much in a slice moves a limit by about as many standard errors.
_EFFORT = Effort(limit=200, enough=1e-9)
_NOISE_ALLOWED = 1e-4
_NOISE_NEVER_ALLOWED = 0.03


@dataclass(frozen=True)
class Slice:
    """The best that was found with one parameter held."""

    place: Array
    """Every parameter's linked value."""
    loglik: float
    noise: float = 0.0
    doubt: str = ""
    """Why `loglik` may be short of the greatest, or wrong; empty if it is sure."""
    too_noisy: bool = False


class ProfileCurve:
    """The profile of parameter `j` of a model, around a `peak`."""

    def __init__(self, model: Model, peak: Ending, j: int) -> None:
        self.model = model
        self.links = model.parameter_links
        self.j = j
        self.peak = peak
        self.top = Slice(self.links.to_line(peak.estimate), peak.loglik, peak.noise)
        self.higher: Slice | None = None
        """The highest slice met that is above the peak, if any is."""
        self._known = [self.top]
        self._pinned = np.arange(len(model.names)) == j
        usual_noise = max(_NOISE_ALLOWED, 10 * self._noise(peak))
        self._noise_allowed = min(usual_noise, _NOISE_NEVER_ALLOWED)

    def value(self, where: float) -> float:
        """The parameter itself, at a linked value."""
        return float(self.links.to_range(np.full(len(self._pinned), where))[self.j])

    def at(self, where: float) -> Slice:
        """The slice at a linked value, climbing from the likeliest of a few starts."""
        starts = self._guesses(where)
        heights = np.nan_to_num(self.model.loglik(starts), nan=-np.inf, neginf=-np.inf)
        likeliest = np.argsort(-heights, kind="stable")
        found = self._climb(starts[likeliest[0]])
        if found.too_noisy and len(starts) > 1:  # noise may have flattered that start
            found = self._climb(starts[-1])
        return self._noted(found)

    def second_opinion(self, found: Slice) -> Slice:
        """The best slice at the same value from other starts, lest they lead higher."""
        if self.model.well_behaved or len(self._pinned) == 1:
            return found
        where = found.place[self.j]
        best = found
        for start in self._other_starts(found):
            other = self._climb(self._holding(start, where))
            if self.is_higher(other):
                self._noted(other)
            if not other.doubt and other.loglik > best.loglik:
                best = other
        return self._noted(best)

    def is_higher(self, found: Slice) -> bool:
        """Whether a slice is above the peak by more than its errors."""
        margin = 1e-3 + 10 * (found.noise + self.peak.tolerance)
        return found.loglik > self.peak.loglik + margin and not found.too_noisy

    def _noted(self, found: Slice) -> Slice:
        """Remember a slice, to start others from or to report."""
        if self.is_higher(found):
            if self.higher is None or found.loglik > self.higher.loglik:
                self.higher = found
        elif not found.doubt:
            where = found.place[self.j]
            self._known = [each for each in self._known if each.place[self.j] != where]
            self._known.append(found)
        return found

    def _guesses(self, where: float) -> Array:
        """Starts from the slices already known. The last is the peak's own."""
        by_distance = sorted(self._known, key=lambda s: abs(s.place[self.j] - where))
        nearest = by_distance[0].place
        if len(by_distance) > 1:
            direction = by_distance[1].place - nearest
        else:  # near the peak, the others move by their regression on this one
            root = self.peak.root / self.links.slope(self.peak.estimate)[:, None]
            direction = root @ root[self.j]
        on_a_line = nearest + (where - nearest[self.j]) * direction / direction[self.j]
        on_a_line = np.where(np.isfinite(on_a_line), on_a_line, nearest)
        places = [on_a_line, nearest, self.top.place]
        return np.array([self._holding(place, where) for place in places])

    def _other_starts(self, found: Slice) -> list[Array]:
        """The peak, the model's own start, and either side of the slice found."""
        starts = [self.top.place, self.links.to_line(self.model.start())]
        root = self.peak.root / self.links.slope(self.peak.estimate)[:, None]
        errors = np.nan_to_num(np.linalg.norm(root, axis=1), posinf=0)
        errors = np.where(self.links.bounded, np.minimum(errors, 1), errors)
        return [*starts, found.place + 2 * errors, found.place - 2 * errors]

    def _holding(self, place: Array, where: float) -> Array:
        """The parameters at `place`, but with this one at a linked value."""
        return self.links.to_range(np.where(self._pinned, where, place))

    def _climb(self, start: Array) -> Slice:
        ending = maximise(self.model, start, _EFFORT, pinned=self._pinned)
        place = self.links.to_line(ending.estimate)
        if not np.isfinite(ending.loglik):
            return Slice(place, -np.inf, doubt=self._why_not_finite(ending.estimate))
        noise = self._noise(ending)
        if noise > self._noise_allowed and ending.level:
            doubt = f"the log-likelihood has rounding noise of about {noise:.1g}"
            return Slice(place, ending.loglik, noise, doubt, too_noisy=True)
        if not ending.level:
            doubt = f"the fit of the other parameters failed ({ending.status})"
            if ending.note:
                doubt += f". {ending.note.rstrip('.')}"
            too_noisy = self._noise_allowed < noise < np.inf
            return Slice(place, ending.loglik, 0.0, doubt, too_noisy)
        return Slice(place, ending.loglik, noise)

    def _noise(self, ending: Ending) -> float:
        """A climb measures no noise that comes from the parameter held."""
        if self.model.well_behaved:
            return 0.0
        return max(ending.noise, loglik_noise(self.model, ending.estimate))

    def _why_not_finite(self, theta: Array) -> str:
        clause = ""
        if isinstance(self.model, Custom):
            clause = self.model.why_not_finite(theta)
        clause = clause or "the log-likelihood is not finite"
        return f"{clause}. If that is out of range, give the parameters bounds"
