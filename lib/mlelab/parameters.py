"""Types for a notebook's parameters cell. The build checks each value before anything runs."""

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
"""Stands for `| None`, with which `papermill --help-notebook` would not list the parameter."""
Grid = Annotated[list[_Item], Len(1, MAX_GRID_VALUES)]
Positive = Annotated[float, Gt(0)]
Count = Annotated[int, Interval(ge=1, le=MAX_COUNT)]
Side = Annotated[int, Interval(ge=2, le=MAX_MAP_SIDE)]
Seed = Annotated[int, Ge(0)]
Start = Grid[float] | Literal["mle"]
Step = Positive | Grid[Positive]
Halving = Positive | Literal["halving"]
StepRule = Positive | Literal["grid", "halving"]
Trials = Count | str
Floor = float | Literal["none"]
Range = Annotated[list[float], Len(2, 2)]
Rule = Literal["any", "all"]
Contestant = Literal["newton", "gradient", "sgd"]
Level = bool | float | str
Reading = dict[Literal["decimal", "encoding", "sheet", "missing"], str | list[str]]
