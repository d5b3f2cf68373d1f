"""Count floating-point operations, by running code on arrays that keep a tally.

A multiply-add counts 2, the logistic function 3, and any other operation 1. A change
of sign counts `sign_change`, which is usually 0.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.special import expit

from mlelab.foundations.arrays import Array

Counted = Callable[[Array], Any]
"""Turns an array into one whose operations are counted."""


def per_row(work: Callable[[int, Counted], object], sign_change: int = 0) -> int:
    """How many flops one more row of data adds to `work(rows, counted)`."""
    return _flops(work, 2, sign_change) - _flops(work, 1, sign_change)


def _flops(work: Callable[[int, Counted], object], rows: int, sign_change: int) -> int:
    costs = []

    class Counting(np.ndarray[Any, Any]):
        def __array_ufunc__(
            self, ufunc: np.ufunc, method: Any, *inputs: Any, **options: Any
        ) -> Any:
            arrays = [np.asarray(value) for value in inputs]
            if "out" in options:
                options["out"] = tuple(map(np.asarray, options["out"]))
            result = np.asarray(getattr(ufunc, method)(*arrays, **options))
            if ufunc is np.negative:
                costs.append(sign_change * result.size)
            else:
                costs.append(_cost(ufunc, method, arrays[0], result))
            return result.view(Counting)

    # So few rows give a singular matrix, but by then the work on them is done.
    with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
        work(rows, lambda values: values.view(Counting))
    return sum(costs)


def _cost(ufunc: np.ufunc, method: str, first: Array, result: Array) -> int:
    if ufunc.signature:  # a product of matrices or vectors
        return int(2 * result.size * first.shape[-1])
    if method == "reduce":
        return first.size
    return 3 * result.size if ufunc is expit else result.size


def of_step(
    step: Callable[..., object], *arguments: Any, sign_change: int = 0, **columns: Array
) -> int:
    """How many flops one more row adds to `step(*arguments)`.

    `columns` are the data that the step reads as global variables. They are replaced
    by counting arrays for the call, and then put back.
    """
    variables = step.__globals__
    before = {name: variables[name] for name in columns}

    def run(rows: int, counted: Counted) -> None:
        for name, values in columns.items():
            variables[name] = counted(values[[0] * rows])
        step(*arguments)

    try:
        return per_row(run, sign_change)
    finally:
        variables.update(before)


def add_up(counts: Iterable[str], symbol: str = "n") -> str:
    """The sum of counts that are written like "4n + 8/3"."""
    slope = Fraction(0)
    constant = Fraction(0)
    for term in "+".join(counts).replace(" ", "").split("+"):
        if term.endswith(symbol):
            slope += Fraction(term.removesuffix(symbol) or 1)
        elif term.replace("/", "").replace(".", "").isdigit():
            constant += Fraction(term)
    return f"{slope}{symbol} + {float(constant):.4g}"
