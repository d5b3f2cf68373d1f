"""Count floating-point operations by running code on arrays that keep a tally, and add up such counts."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.models.shared.regression import Regression
from mlelab.tools.audit.flops import add_up, of_step, per_row

__all__ = ["add_up", "at", "flops_per_row", "of_step", "slope", "symbol", "total"]

_POWERS = ("p²", "p", "")


def flops_per_row(model: Regression, work: Callable[[Regression], object]) -> int:
    """What one more row of a model adds to `work(model)`."""

    def run(rows: int, counted: Callable[[Array], Any]) -> None:
        part = model.take(np.zeros(rows, dtype=int))
        design = replace(part.design, values=counted(part.design.values))
        work(part.replace(design=design, **{name: counted(getattr(part, name)) for name in part.columns}))

    return per_row(run)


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


