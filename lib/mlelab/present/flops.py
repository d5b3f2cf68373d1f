"""Count floating-point operations by running the library's own code on arrays that keep a tally."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..models.parts.regression import Regression


def flops_per_row(model: Regression, work: Callable[[Regression], object]) -> int:
    """What one more row adds to `work(model)`. A multiply-add counts 2, and any other operation 1."""
    tally = 0

    class Counting(np.ndarray[Any, Any]):
        def __array_ufunc__(self, ufunc: np.ufunc, method: Any, *inputs: Any, **options: Any) -> Any:
            nonlocal tally
            arrays = [np.asarray(value) for value in inputs]
            result = np.asarray(getattr(ufunc, method)(*arrays, **options))
            if ufunc.signature:  # a product of matrices or vectors
                tally += 2 * result.size * arrays[0].shape[-1]
            else:
                tally += arrays[0].size if method == "reduce" else result.size
            return result.view(Counting)

    counts = []
    for rows in (1, 2):
        part, tally = model.take(np.zeros(rows, dtype=int)), 0
        design = replace(part.design, values=part.design.values.view(Counting))
        work(
            part.replace(design=design, **{name: getattr(part, name).view(Counting) for name in part.columns})
        )
        counts.append(tally)
    return counts[1] - counts[0]


def add_up(counts: Iterable[str], symbol: str = "n") -> str:
    """The sum of counts written like "4n + 8/3"."""
    terms = [term.strip() for count in counts for term in count.split("+")]
    slope = sum(Fraction(term.removesuffix(symbol) or 1) for term in terms if term.endswith(symbol))
    constant = sum(Fraction(term) for term in terms if re.fullmatch(r"[\d/.]+", term))
    return f"{slope}{symbol} + {float(constant):.4g}"
