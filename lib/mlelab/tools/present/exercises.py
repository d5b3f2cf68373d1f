"""Check a student's function against an independent answer, and say what is wrong."""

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


def derivative(
    function: Callable[[Array], ArrayLike], theta: ArrayLike, increment: float = 1e-3
) -> Array:
    """Differentiate numerically, to get an answer that owes nothing to algebra.

    It uses the five-point central difference, whose error is of order `increment`⁴.

    Parameters
    ----------
    function : callable
        Of a vector. It may return a number or an array.
    theta : array_like
        Where to differentiate.
    increment : float
        The spacing of the points.

    Returns
    -------
    ndarray
        With one entry for each element of `theta` along the last axis.

    Examples
    --------
    >>> derivative(lambda theta: theta[0] ** 2 * theta[1], [3, 2]).round(6)
    array([12.,  9.])
    """
    centre = np.asarray(theta, dtype=float)

    def difference(nudge: Array) -> Array:
        ahead = np.asarray(function(centre + nudge))
        return np.asarray(ahead - np.asarray(function(centre - nudge)))

    slopes = []
    for nudge in increment * np.eye(len(centre)):
        rise = 8 * difference(nudge) - difference(2 * nudge)
        slopes.append(rise / (12 * increment))
    return np.stack(slopes, axis=-1)


@dataclass(frozen=True)
class Check:
    """The check of an exercise. Call it on a student's function.

    It says whether the function is right and, if not, how it is wrong: the sign, a
    constant factor, the shape, single entries, or only in some cases. A function that
    returns nothing is "not attempted", so Run All passes with the starter untouched.

    Parameters
    ----------
    what : str
        What the function returns, such as "score".
    cases : mapping
        The arguments to try. Each key completes the sentence "It is right when ...".
    answer : callable, optional
        Gives the right result, found in another way than the exercise asks for.
    mistakes : mapping, optional
        Advice, each with a function that makes the mistake which calls for it.
    judge : callable, optional
        Where many results are right: `judge(result, *arguments)` says what is wrong,
        or returns None.
    tolerance : float
        Relative to the largest entry of the answer.

    Examples
    --------
    >>> check = Check("square", cases={"x is 3": (3,)}, answer=lambda x: x * x)
    >>> check.assess(lambda x: -(x**2))
    ('not yet', 'When x is 3: your square has the opposite sign.')
    """

    what: str
    cases: Mapping[str, tuple[Any, ...]]
    answer: Function | None = None
    mistakes: Mapping[str, Function] = field(default_factory=dict)
    judge: Function | None = None
    tolerance: float = 1e-6

    def __call__(self, attempt: Function) -> None:
        outcome, words = self.assess(attempt)
        text = f"**{outcome.capitalize()}.** {plain(words)}"
        show(text, kind="check", outcome=outcome, message=words)

    @np.errstate(all="ignore")
    def assess(self, attempt: Function) -> tuple[str, str]:
        """The outcome ("right", "not yet" or "not attempted"), and a sentence."""
        results = {}
        for case in self.cases:
            try:
                results[case] = self._call(attempt, case)
            except NotImplementedError:
                results[case] = None
            except Exception as error:
                raised = f"{type(error).__name__}: {error}"
                return "not yet", f"When {case}, your function raises {raised}"
        if all(result is None or result is ... for result in results.values()):
            advice = (
                f"Make the function return the {self.what}, and run this cell again."
            )
            return "not attempted", advice

        faults = {}
        for case, result in results.items():
            if fault := self._fault(result, case):
                faults[case] = fault
        if faults:
            return "not yet", self._explanation(results, faults)
        ours = getattr(attempt, "__name__", "") == "solution"
        subject = "The solution" if ours else f"Your {self.what}"
        return "right", f"{subject} passes in all {len(results)} cases."

    def _call(self, function: Function, case: str) -> Any:
        return function(*deepcopy(self.cases[case]))  # it may change its arguments

    def _explanation(
        self, results: Mapping[str, Any], faults: Mapping[str, str]
    ) -> str:
        """Where the function first fails, and the known mistake that fits, if any."""
        first_case, fault = next(iter(faults.items()))
        for advice, mistake in self.mistakes.items():
            if all(self._same(results[c], self._call(mistake, c)) for c in faults):
                fault = advice
        passed = [f"when {case}" for case in results if case not in faults]
        if passed:
            return f"It is right {listing(passed)}, but not when {first_case}: {fault}."
        return f"When {first_case}: {fault}."

    def _fault(self, result: Any, case: str) -> str | None:
        """What is wrong with the result in one case, if anything."""
        yours = f"your {self.what}"
        numbers = _flat(result)
        if numbers is None:
            return f"{yours} should be made of numbers, but is {result!r:.60}"
        if not np.isfinite(numbers).all():
            causes = "an overflow, a division by zero or the log of zero"
            return f"{yours} is not finite. Look for {causes}"
        shape = _shape(result)
        if self.answer is not None:
            expected = self._call(self.answer, case)
            wanted = _shape(expected)
            if shape != wanted:
                return f"{yours} has shape {shape}, and should have shape {wanted}"
            if not self._same(result, expected):
                right = np.asarray(_flat(expected))
                return f"{yours} {self._difference(numbers, right)}"
        if self.judge is None:
            return None
        try:
            fault: str | None = self.judge(result, *deepcopy(self.cases[case]))
        except (TypeError, ValueError, IndexError):
            fault = f"{yours}, of shape {shape}, is not of the form that the exercise"
            fault += " asks for"
        return fault

    def _same(self, result: Any, expected: Any) -> bool:
        numbers = _flat(result)
        right = _flat(expected)
        if numbers is None or right is None or numbers.shape != right.shape:
            return False
        return bool(self._close(numbers, right).all())

    def _close(self, numbers: Array, right: Array) -> Any:
        size = np.abs(right).max() + 1e-3  # so that an answer of 0 can be met
        return np.abs(numbers - right) <= self.tolerance * size

    def _difference(self, numbers: Array, right: Array) -> str:
        if self._same(-numbers, right):
            return "has the opposite sign"
        factor = numbers @ right / (right @ right)  # by least squares
        several = np.count_nonzero(right) > 1  # any one number is a multiple of another
        if several and factor and self._same(numbers / factor, right):
            return f"is {vector(factor, 3)} times what it should be"
        if self._same(numbers[::-1], right):
            return "has its entries in the opposite order"
        values = f"is {vector(numbers, 6)}, and should be {vector(right, 6)}"
        wrong = np.flatnonzero(~self._close(numbers, right))
        if len(wrong) < min(len(numbers), 4):
            return f"is wrong only in entry {listing(wrong + 1)}: it {values}"
        return values


def _flat(result: Any) -> Array | None:
    """All the numbers in a result, which may be a tuple of arrays."""
    if result is None:
        return None
    parts = result if isinstance(result, tuple | list) else [result]
    try:
        return np.concatenate([np.ravel(part) for part in parts]).astype(float)
    except (TypeError, ValueError):
        return None


def _shape(result: Any) -> Any:
    """A shape without axes of length 1, so that a number may come in an array."""
    try:
        return np.squeeze(result).shape
    except ValueError:
        return tuple(map(_shape, result))
