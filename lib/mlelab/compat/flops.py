"""Costs in flops, written as formulas such as "(2p + 3)n + 2p"."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.models.shared.regression import Regression
from mlelab.tools.audit import flops as counting
from mlelab.tools.audit.flops import add_up, per_row

__all__ = ["add_up", "at", "flops_per_row", "of_step", "slope", "symbol", "total"]

_POWERS = ("p²", "p", "")


def flops_per_row(model: Regression, work: Callable[[Regression], object]) -> int:
    """What one more row of a model adds to `work(model)`."""

    def run(rows: int, counted: Callable[[Array], Any]) -> None:
        part = model.take(np.zeros(rows, dtype=int))
        design = replace(part.design, values=counted(part.design.values))
        columns = {name: counted(getattr(part, name)) for name in part.columns}
        work(part.replace(design=design, **columns))

    return per_row(run, sign_change=1)


def of_step(step: Callable[..., object], *arguments: Any, **columns: Array) -> int:
    """What one more row adds to a step, where a change of sign counts as a flop."""
    return counting.of_step(step, *arguments, sign_change=1, **columns)


def symbol(cost: str) -> str:
    """The letter for the number of rows in a cost; empty if there is none."""
    return "".join(set(cost) & set("nb"))


def _terms(cost: str) -> tuple[Counter[str], Counter[str]]:
    """The coefficients of the powers of p: in the cost of each row, and in the rest."""
    each, _, rest = cost.rpartition(symbol(cost) or "n")
    return _coefficients(each), _coefficients(rest)


def _coefficients(polynomial: str) -> Counter[str]:
    coefficients: Counter[str] = Counter()
    for factor, power in re.findall(r"(?=[\dp])(\d*)(p²?)?", polynomial):
        coefficients[power] += int(factor or 1)
    return coefficients


def _polynomial(coefficients: Counter[str]) -> str:
    terms = [
        f"{coefficients[power]}{power}" for power in _POWERS if coefficients[power]
    ]
    return " + ".join(re.sub(r"^1p", "p", term) for term in terms)


def _written(each: Counter[str], rest: Counter[str], letter: str) -> str:
    by_rows = _polynomial(each)
    if "+" in by_rows:
        by_rows = f"({by_rows})"
    if by_rows:
        by_rows += letter
    return " + ".join(filter(None, [by_rows, _polynomial(rest)]))


def total(costs: Iterable[str]) -> str:
    """The sum of some costs."""
    texts = list(costs)
    each: Counter[str] = Counter()
    rest: Counter[str] = Counter()
    for more_each, more_rest in map(_terms, texts):
        each += more_each
        rest += more_rest
    return _written(each, rest, symbol("".join(texts)))


def at(cost: str, p: int) -> str:
    """A cost with a number in place of p."""

    def value(part: Counter[str]) -> Counter[str]:
        return Counter({"": part["p²"] * p**2 + part["p"] * p + part[""]})

    each, rest = _terms(cost)
    return _written(value(each), value(rest), symbol(cost))


def slope(cost: str) -> int:
    """What each row adds to a cost that has no p in it."""
    each, _ = _terms(cost)
    return each[""]
