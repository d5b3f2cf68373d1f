"""Compare published values with computed ones. No verdict is written anywhere but here."""

import re
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Evidence:
    """What a notebook computed for one published value."""

    computed: Any
    replay: Any = None
    """The value that comes of repeating the published mistake."""
    band: Any = None
    """(low, high), where the published value is random."""
    holds: bool = True
    """A further condition that the claim's note states."""


def _printed(text: str) -> tuple[float, float] | None:
    """A published number and half a unit in its last digit; None for words or a formula."""
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    exponent = number.as_tuple().exponent
    return (float(number), 0.5000001 * 10.0**exponent) if isinstance(exponent, int) else None


def _equal(published: str, value: Any, within: float = 0) -> bool:
    printed = _printed(published)
    if printed is None or isinstance(value, str):
        return published == str(value)
    return bool(abs(printed[0] - value) <= max(printed[1], within))


def verdict(check: str, published: str, found: Evidence, within: float = 0) -> str:
    same = _equal(published, found.computed)
    match check:
        case "equal":
            word, passed = "reproduced", same
        case "figure":  # no number to compare, so the condition decides
            word, passed = "redrawn", True
        case "method":
            word, passed = "nothing published", True
        case "input":
            word, passed = "input", same
        case "band":
            printed, (low, high) = _printed(published), found.band
            word, passed = "consistent", printed is not None and low <= printed[0] <= high
        case "timing":
            word, passed = "remeasured", 0 < found.computed < np.inf
        case "erratum":
            word, passed = "corrected", not same and _equal(published, found.replay, within)
        case "statement":
            word, passed = "corrected", not same
        case "differs":
            word, passed = (
                "reproduced" if same else "differs",
                not within or _equal(published, found.computed, within),
            )
        case _:
            raise ValueError(f"unknown check {check!r} in the published claims")
    return word if passed and found.holds else "mismatch"


def beside_published(value: Any, published: str) -> str:
    """A computed value, with a digit more than was published."""
    if isinstance(value, str | int | np.integer):
        return str(value)
    digits = len(re.sub(r"e.*|\D", "", published).lstrip("0")) if _printed(published) else 2
    return (
        f"{value:.{max(digits + 1, 3)}g}" if float(value).is_integer() else f"{value:#.{max(digits + 1, 3)}g}"
    )
