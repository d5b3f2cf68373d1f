"""Compare published values with computed ones. No verdict is written anywhere else."""

import re
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Evidence:
    """What an audit computed for one published value."""

    computed: Any
    replay: Any = None
    """The value that comes of repeating the published mistake."""
    band: Any = None
    """(low, high), where the published value is random."""
    holds: bool = True
    """A further condition that the claim's note states."""


def verdict(check: str, published: str, found: Evidence, within: float = 0) -> str:
    """The verdict that this kind of check earns if it passes, or else "mismatch"."""
    same = _equal(published, found.computed)
    match check:
        case "equal":
            return _earned("reproduced", same, found)
        case "figure":  # there is no number to compare, so the condition decides
            return _earned("redrawn", True, found)
        case "method":
            return _earned("nothing published", True, found)
        case "input":
            return _earned("input", same, found)
        case "band":
            low, high = found.band
            number = _as_number(published)
            inside = number is not None and low <= float(number) <= high
            return _earned("consistent", inside, found)
        case "timing":
            return _earned("remeasured", 0 < found.computed < np.inf, found)
        case "erratum":
            replayed = _equal(published, found.replay, within)
            return _earned("corrected", replayed and not same, found)
        case "statement":
            return _earned("corrected", not same, found)
        case "differs":
            near = not within or _equal(published, found.computed, within)
            return _earned("reproduced" if same else "differs", near, found)
    raise ValueError(f"unknown check {check!r} in the published claims")


def _earned(word: str, passed: bool, found: Evidence) -> str:
    return word if passed and found.holds else "mismatch"


def _as_number(text: str) -> Decimal | None:
    """A published number with its printed digits; None for words or a formula."""
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    return number if number.is_finite() else None


def _equal(published: str, value: Any, within: float = 0) -> bool:
    """Whether a value would be printed as the published one, or is `within` of it."""
    number = _as_number(published)
    if number is None or isinstance(value, str):
        return published == str(value)
    last_digit = 10.0 ** int(number.as_tuple().exponent)
    rounding = 0.5000001 * last_digit  # a hair over half, so that a tie passes
    return bool(abs(float(number) - value) <= max(rounding, within))


def beside_published(value: Any, published: str) -> str:
    """A computed value, with a digit more than was published."""
    if isinstance(value, str | int | np.integer):
        return str(value)
    digits = 3
    if _as_number(published) is not None:
        significant = re.sub(r"e.*|\D", "", published).lstrip("0")
        digits = max(len(significant) + 1, digits)
    if float(value).is_integer():
        return f"{value:.{digits}g}"
    return f"{value:#.{digits}g}"
