"""Types for a notebook's parameters cell. The build checks each value against its type.

>>> step: Positive = 0.5
>>> starts: Maybe[Grid[Start]] = [[0, 0], "mle"]
"""

from typing import Annotated, Literal, TypeAlias, TypeVar

from annotated_types import Ge, Gt, Interval, Len

from mlelab.foundations.limits import MAX_COUNT, MAX_GRID_VALUES, MAX_MAP_SIDE

__all__ = [
    "Contestant",
    "Count",
    "Floor",
    "Grid",
    "Halving",
    "Level",
    "Maybe",
    "Positive",
    "Range",
    "Reading",
    "Rule",
    "Seed",
    "Side",
    "Start",
    "Step",
    "StepRule",
    "Trials",
]

_Item = TypeVar("_Item")

Maybe: TypeAlias = _Item | None
"""Stands for `| None`, with which `papermill --help-notebook` skips a parameter."""
Grid = Annotated[list[_Item], Len(1, MAX_GRID_VALUES)]
"""A list of at least one value."""
Positive = Annotated[float, Gt(0)]
Count = Annotated[int, Interval(ge=1, le=MAX_COUNT)]
"""A number of iterations, resamples or simulations."""
Seed = Annotated[int, Ge(0)]

Start = Grid[float] | Literal["mle"]
"""A value for each of the model's parameters, or "mle" for the maximum itself."""
Step = Positive | Grid[Positive]
"""One step size, or one for each of the model's parameters."""
Halving = Positive | Literal["halving"]
StepRule = Positive | Literal["grid", "halving"]
"""A step size, or the name of a way to search for one."""
Rule = Literal["any", "all"]
"""How many of its criteria a run must meet in order to stop."""
Contestant = Literal["newton", "gradient", "sgd"]
"""A method to include in a comparison."""

Range = Annotated[list[float], Len(2, 2)]
"""The two ends of an axis."""
Side = Annotated[int, Interval(ge=2, le=MAX_MAP_SIDE)]
"""The number of starts along each side of a map."""

Trials = Count | str
"""A number of trials for every row, or the column that has them."""
Floor = float | Literal["none"]
"""The value at or below which a response is censored."""
Level = bool | float | str
"""The value in a column that counts as 1."""
Reading = dict[Literal["decimal", "encoding", "sheet", "missing"], str | list[str]]
"""Answers to what a file leaves open about how it is to be read."""
