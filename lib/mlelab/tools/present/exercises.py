"""Check a student's function against an independent answer, and say what is wrong with it."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array
from mlelab.tools.common.escaping import plain
from mlelab.tools.present.page import show
from mlelab.tools.present.words import listing, vector

Function = Callable[..., Any]


def derivative(function: Callable[[Array], ArrayLike], theta: ArrayLike, increment: float = 1e-3) -> Array:
    """By central differences of fourth order, with the parameters along the last axis. For answers."""
    centre = np.asarray(theta, dtype=float)

    def difference(nudge: Array) -> Array:
        return np.asarray(np.subtract(function(centre + nudge), function(centre - nudge)))

    nudges = increment * np.eye(len(centre))
    return np.stack([8 * difference(h) - difference(2 * h) for h in nudges], axis=-1) / (12 * increment)


@dataclass(frozen=True)
class Check:
    """Call it on a student's function."""

    what: str
    """What the function returns, such as "score"."""
    cases: Mapping[str, tuple[Any, ...]]
    """The arguments to try. Each key completes the sentence "It is right when ..."."""
    answer: Function | None = None
    """The right result, found in another way than the exercise asks for."""
    mistakes: Mapping[str, Function] = field(default_factory=dict)
    """What to say of a function that gives the same results as one of these."""
    judge: Function | None = None
    """Where many results are right: `judge(result, *arguments)` says what is wrong, or returns None."""
    tolerance: float = 1e-6
    """Relative to the largest entry of the answer."""

    def __call__(self, attempt: Function) -> None:
        with np.errstate(all="ignore"):
            outcome, words = self._assess(attempt)
        show(f"**{outcome.capitalize()}.** {plain(words)}", kind="check", outcome=outcome, message=words)

    def _assess(self, attempt: Function) -> tuple[str, str]:
        results = {}
        for when, arguments in self.cases.items():
            try:
                results[when] = attempt(*deepcopy(arguments))
            except NotImplementedError:
                results[when] = None
            except Exception as error:
                return "not yet", f"When {when}, your function raises {type(error).__name__}: {error}"
        if all(result is None or result is ... for result in results.values()):
            return "not attempted", f"Make the function return the {self.what}, and run this cell again."
        faults = {when: fault for when, result in results.items() if (fault := self._fault(result, when))}
        if not faults:
            whose = "The solution" if getattr(attempt, "__name__", "") == "solution" else f"Your {self.what}"
            return "right", f"{whose} passes in all {len(results)} cases."
        when, fault = next(iter(faults.items()))
        for advice, mistake in self.mistakes.items():
            if all(self._same(results[each], mistake(*deepcopy(self.cases[each]))) for each in faults):
                fault = advice
        right = listing(f"when {each}" for each in results if each not in faults)
        scope = f"It is right {right}, but not when {when}" if len(faults) < len(results) else f"When {when}"
        return "not yet", f"{scope}: {fault}."

    def _fault(self, result: Any, when: str) -> str | None:
        arguments, yours = deepcopy(self.cases[when]), f"your {self.what}"
        if (ours := _flat(result)) is None:
            return f"{yours} should be made of numbers, but is {result!r:.60}"
        if not np.isfinite(ours).all():
            return f"{yours} is not finite. Look for an overflow, a division by zero or the log of zero"
        if self.answer is not None:
            expected = self.answer(*deepcopy(arguments))
            if _shape(result) != _shape(expected):
                return f"{yours} has shape {_shape(result)}, and should have shape {_shape(expected)}"
            if not self._same(result, expected):
                return f"{yours} {self._difference(ours, np.asarray(_flat(expected)))}"
        try:
            return None if self.judge is None else self.judge(result, *arguments)
        except (TypeError, ValueError, IndexError):
            return f"{yours}, of shape {_shape(result)}, is not of the form that the exercise asks for"

    def _same(self, result: Any, expected: Any) -> bool:
        ours, theirs = _flat(result), _flat(expected)
        if ours is None or theirs is None or ours.shape != theirs.shape:
            return False
        return bool(self._close(ours, theirs).all())

    def _close(self, ours: Array, theirs: Array) -> Any:
        return np.abs(ours - theirs) <= self.tolerance * (np.abs(theirs).max() + 1e-3)

    def _difference(self, ours: Array, theirs: Array) -> str:
        factor = ours @ theirs / (theirs @ theirs)
        if self._same(-ours, theirs):
            return "has the opposite sign"
        if np.count_nonzero(theirs) > 1 and factor and self._same(ours / factor, theirs):
            return f"is {vector(factor, 3)} times what it should be"
        if self._same(ours[::-1], theirs):
            return "has its entries in the opposite order"
        wrong = np.flatnonzero(~self._close(ours, theirs))
        where = f"is wrong only in entry {listing(wrong + 1)}: it " * (len(wrong) < min(len(ours), 4))
        return f"{where}is {vector(ours, 6)}, and should be {vector(theirs, 6)}"


def _flat(result: Any) -> Array | None:
    """All the numbers in a result, which may be a tuple of arrays."""
    parts = result if isinstance(result, tuple | list) else [result]
    try:
        return None if result is None else np.concatenate([np.ravel(part) for part in parts]).astype(float)
    except (TypeError, ValueError):
        return None


def _shape(result: Any) -> Any:
    """Without axes of length 1, so that a number may come in an array, and a vector as a tuple."""
    try:
        return np.squeeze(result).shape
    except ValueError:
        return tuple(map(_shape, result))
