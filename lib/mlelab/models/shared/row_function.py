"""Call a user's function for each row's log-likelihood, and check what comes back."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.models.shared.input_checks import numbers

Loglik = Callable[..., ArrayLike]


def data_arguments(function: Loglik, data: Any) -> tuple[Any, ...]:
    """The function's arguments after theta, with lists made into arrays.

    A tuple holds several arguments, and anything else is one. But a list of lists
    may be a table's rows or its columns, so the function's signature decides.
    """
    several = isinstance(data, tuple)
    if isinstance(data, list) and all(map(_has_length, data)):
        several = _accepts(function, len(data))
    arguments = data if several else (data,)
    if not _accepts(function, len(arguments)):
        raise ValueError(
            f"loglik takes {inspect.signature(function)}, but would be given theta and "
            f"{len(arguments)} more. Give a tuple as data, with one item for each "
            "argument after theta, and take all the parameters from theta"
        )
    return tuple(map(_as_array_if_list, arguments))


def _has_length(item: Any) -> bool:
    return isinstance(item, list | tuple | range) or bool(getattr(item, "shape", ()))


def _accepts(function: Loglik, count: int) -> bool:
    """Whether the function can be called with theta and `count` more arguments."""
    try:
        signature = inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):  # some compiled functions have no signature
        return True
    try:
        signature.bind(*range(count + 1))
    except TypeError:
        return False
    return True


def _as_array_if_list(item: Any) -> Any:
    if not isinstance(item, list | range):
        return item
    try:
        return np.asarray(item)
    except ValueError:  # groups of unequal size
        return item


def first_values(function: Loglik, start: Array, data: tuple[Any, ...]) -> Array:
    """The rows at the start, where a mistake can be told from a theta out of range."""
    with np.errstate(all="ignore"):
        returned = function(start.copy(), *data)
    if returned is None:
        raise ValueError("loglik returned None: is a `return` missing?")
    values = numbers(returned, "what loglik returned")
    longest = max((_length(item) for item in data), default=0)
    if values.size == 1 and (longest > 1 or not data):
        raise ValueError(
            "loglik returned one total. It must return one value for each row: leave "
            "out the sum. If that number means 'out of range', choose another start"
        )
    if not values.size or values.shape[1:] not in ((), (1,)):
        expected = f", and the data have {longest:,}" if longest else ""
        raise ValueError(
            f"loglik must return one value for each row{expected}; it returned shape "
            f"{values.shape}"
        )
    return values.reshape(-1)


def _length(item: Any) -> int:
    """How many rows an argument has; 0 if it is no table or column."""
    shape = getattr(item, "shape", ())
    return int(shape[0]) if shape else 0


def later_values(
    function: Loglik, theta: Array, data: tuple[Any, ...], length: int
) -> Array:
    """The rows at any theta; all NaN if the function refuses it."""
    try:
        returned = function(theta.copy(), *data)  # which may change theta
        is_plain = type(returned) is np.ndarray and returned.dtype == np.float64
        values = np.asarray(returned).ravel() if is_plain else _as_floats(returned)
    except (ArithmeticError, ValueError):  # such as math.log(-1), or a singular matrix
        return np.full(length, np.nan)
    if len(values) == length:
        return values
    if len(values) == 1:  # -inf, NaN or a penalty: the usual ways to say "out of range"
        return np.full(length, np.nan)
    raise DataError(
        f"loglik returned {length:,} values at the start, "
        f"but {len(values):,} at {theta}"
    )


def _as_floats(returned: Any) -> Array:
    """A flat array, with NaN for what is masked or, like (-1.0) ** 0.5, complex."""
    if np.iscomplexobj(returned):
        return np.array([np.nan])
    if isinstance(returned, np.ma.MaskedArray):
        returned = np.ma.filled(returned.astype(float), np.nan)
    return np.asarray(returned, dtype=float).ravel()
