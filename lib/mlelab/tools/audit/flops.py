"""Count floating-point operations by running code on arrays that keep a tally, and add up such counts."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.special import expit

from mlelab.foundations.arrays import Array
from mlelab.models.shared.regression import Regression

_POWERS = ("p²", "p", "")


def _per_row(work: Callable[[int, Callable[[Array], Any]], object]) -> int:
    """What one more row adds to `work(rows, counted)`, where `counted` makes an array keep the tally.

    A multiply-add counts 2, the logistic function 3, and any other operation 1.
    """
    tally = 0

    class Counting(np.ndarray[Any, Any]):
        def __array_ufunc__(self, ufunc: np.ufunc, method: Any, *inputs: Any, **options: Any) -> Any:
            nonlocal tally
            arrays = [np.asarray(value) for value in inputs]
            if "out" in options:
                options["out"] = tuple(map(np.asarray, options["out"]))
            result = np.asarray(getattr(ufunc, method)(*arrays, **options))
            if ufunc.signature:  # a product of matrices or vectors
                tally += 2 * result.size * arrays[0].shape[-1]
            else:
                tally += arrays[0].size if method == "reduce" else result.size * (3 if ufunc is expit else 1)
            return result.view(Counting)

    counts = []
    for rows in (1, 2):
        tally = 0
        with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):  # so few rows give a singular matrix
            work(rows, lambda values: values.view(Counting))
        counts.append(tally)
    return counts[1] - counts[0]


def flops_per_row(model: Regression, work: Callable[[Regression], object]) -> int:
    """What one more row of a model adds to `work(model)`."""

    def run(rows: int, counted: Callable[[Array], Any]) -> None:
        part = model.take(np.zeros(rows, dtype=int))
        design = replace(part.design, values=counted(part.design.values))
        work(part.replace(design=design, **{name: counted(getattr(part, name)) for name in part.columns}))

    return _per_row(run)


def of_step(step: Callable[..., object], *arguments: Any, **columns: Array) -> int:
    """What one more row adds to `step(*arguments)`, which reads these `columns` as global variables."""
    variables = step.__globals__
    before = {name: variables[name] for name in columns}

    def run(rows: int, counted: Callable[[Array], Any]) -> None:
        variables.update({name: counted(values[[0] * rows]) for name, values in columns.items()})
        step(*arguments)

    try:
        return _per_row(run)
    finally:
        variables.update(before)


def symbol(cost: str) -> str:
    """The letter for the number of rows in a cost such as "(2p + 3)n + 2p"; empty if there is none."""
    return "".join(set(cost) & set("nb"))


def _terms(cost: str) -> list[Counter[str]]:
    """The coefficients of the powers of p: in the cost for each row, and in the rest."""
    each, _, rest = cost.rpartition(symbol(cost) or "n")
    parts: list[Counter[str]] = [Counter(), Counter()]
    for part, text in zip(parts, (each, rest)):
        for factor, power in re.findall(r"(?=[\dp])(\d*)(p²?)?", text):
            part[power] += int(factor or 1)
    return parts


def _written(each: Counter[str], rest: Counter[str], letter: str) -> str:
    first, second = (
        " + ".join(re.sub(r"^1p", "p", f"{part[power]}{power}") for power in _POWERS if part[power])
        for part in (each, rest)
    )
    first = f"({first}){letter}" if "+" in first else first and f"{first}{letter}"
    return " + ".join(filter(None, [first, second]))


def total(costs: Iterable[str]) -> str:
    """The sum of costs written like "(2p + 3)n" or "2p"."""
    texts = list(costs)
    each, rest = (sum(parts, Counter[str]()) for parts in zip(*map(_terms, texts)))
    return _written(each, rest, symbol("".join(texts)))


def at(cost: str, p: int) -> str:
    """Such a cost with a number for p."""
    each, rest = (Counter({"": part["p²"] * p**2 + part["p"] * p + part[""]}) for part in _terms(cost))
    return _written(each, rest, symbol(cost))


def slope(cost: str) -> int:
    """What each row adds to a cost that has no p in it."""
    return _terms(cost)[0][""]


def add_up(counts: Iterable[str], symbol: str = "n") -> str:
    """The sum of counts written like "4n + 8/3"."""
    terms = [term.strip() for count in counts for term in count.split("+")]
    slope = sum(Fraction(term.removesuffix(symbol) or 1) for term in terms if term.endswith(symbol))
    constant = sum(Fraction(term) for term in terms if re.fullmatch(r"[\d/.]+", term))
    return f"{slope}{symbol} + {float(constant):.4g}"
