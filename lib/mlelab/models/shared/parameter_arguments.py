"""Read what a user says about the parameters: names, starts, bounds and held values."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.models.shared.input_checks import numbers
from mlelab.models.shared.links import NAMED_RANGES, Bound, Links

# A bound this far out, such as the largest float, is a way to say that there is none.
_AS_GOOD_AS_INFINITE = 1e150


def read_start(given: Any) -> Array:
    """A vector of finite numbers."""
    if isinstance(given, Mapping):
        raise ValueError(
            "start must be a list of numbers, not a dict: give its values as start, "
            "and its keys as names"
        )
    start = np.atleast_1d(numbers(given, "start")).copy()
    if start.ndim != 1 or not start.size or not np.isfinite(start).all():
        raise ValueError(
            f"start must be one finite number for each parameter; got {given!r:.60}"
        )
    return start


def read_names(given: Any, size: int) -> tuple[str, ...]:
    """A name for each of `size` parameters; by default theta[0], theta[1], ..."""
    if given is None:
        return tuple(f"theta[{j}]" for j in range(size))
    is_one_name = isinstance(given, str) or not isinstance(given, Iterable)
    names = (str(given),) if is_one_name else tuple(map(str, given))
    if len(names) != size:
        raise ValueError(f"start has {size} values, but there are {len(names)} names")
    return names


def read_bounds(given: Any, names: Sequence[str], start: Array) -> tuple[Bound, ...]:
    """Each parameter's range, as a word where there is one for it."""
    words = {pair: word for word, pair in NAMED_RANGES.items()}
    bounds: list[Bound] = []
    for entry, name, value in zip(_one_entry_each(given, names), names, start):
        low, high = _read_range(entry, name)
        if not low < value < high:
            raise ValueError(
                f"the start of {name}, {value:g}, must lie strictly inside its bounds "
                f"{low, high}. To hold a parameter at one value, use `model.fix`"
            )
        bounds.append(words.get((low, high), (low, high)))
    return tuple(bounds)


def _one_entry_each(given: Any, names: Sequence[str]) -> list[Any]:
    """The bounds, in whichever form they came, as a list in the parameters' order."""
    if given is None or isinstance(given, str):
        return [given] * len(names)
    if isinstance(given, Mapping):
        _require_known(given, names)
        return [given.get(name) for name in names]
    if hasattr(given, "lb") and hasattr(given, "ub"):  # scipy.optimize.Bounds
        entries = list(np.broadcast(np.atleast_1d(given.lb), given.ub))
        if len(entries) == 1:
            entries *= len(names)
    else:
        entries = list(given) if isinstance(given, Iterable) else [given]
    is_bare_pair = len(entries) == 2 and any(isinstance(end, Real) for end in entries)
    if is_bare_pair and len(names) == 1:
        return [entries]
    if len(entries) != len(names):
        raise ValueError(
            f"bounds needs one entry for each of {', '.join(names)}; "
            f"it has {len(entries)}"
        )
    return entries


def _read_range(entry: Any, name: str) -> tuple[float, float]:
    """One parameter's least and greatest values, from a word, None or a pair."""
    if entry is None:
        return NAMED_RANGES["real"]
    ranges: dict[Any, Any] = NAMED_RANGES
    try:
        low, high = ranges[entry] if isinstance(entry, str) else entry
        low = -np.inf if low is None else float(low)
        high = np.inf if high is None else float(high)
    except (KeyError, TypeError, ValueError):
        raise ValueError(
            f"the bound of {name} must be 'real', 'positive', 'probability' or "
            f"(low, high); got {entry!r}"
        ) from None
    low = -np.inf if low < -_AS_GOOD_AS_INFINITE else low
    high = np.inf if high > _AS_GOOD_AS_INFINITE else high
    return low, high


def read_fixed_values(
    given: Any, names: Sequence[str], links: Links
) -> dict[int, float]:
    """The argument of `Model.fix`, by position."""
    if not hasattr(given, "items"):
        raise ValueError(
            f"fix needs a dict of values by name, such as {{{names[0]!r}: 1}}; "
            f"got {given!r:.60}"
        )
    values = dict(given.items())
    _require_known(values, names)
    held = {}
    for name, value in values.items():
        j = names.index(name)
        if not isinstance(value, Real) or not np.isfinite(float(value)):
            raise ValueError(f"{name} must be fixed at a finite number; got {value!r}")
        held[j] = float(value)
        if not links.low[j] <= held[j] <= links.high[j]:
            raise ValueError(
                f"{name} cannot be fixed at {value}: its range is from "
                f"{links.low[j]:g} to {links.high[j]:g}"
            )
    if len(held) == len(names):
        raise ValueError(
            "fixing every parameter leaves nothing to fit. For the log-likelihood at "
            "those values, use `model.loglik`"
        )
    return held


def _require_known(given: Iterable[Any], names: Sequence[str]) -> None:
    for name in given:
        if name not in names:
            listed = ", ".join(map(repr, names))
            raise ValueError(f"there is no parameter {name!r}: choose from {listed}")
        if names.count(name) > 1:
            raise ValueError(f"several parameters are called {name!r}: rename them")
