"""The parameters that a notebook declares, and whether a value fits one."""

import ast
import reprlib
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from typing import Any, Literal

from pydantic import ConfigDict, TypeAdapter, ValidationError

from mlelab import parameters
from mlelab.tools.common.errors import UserError
from mlelab.tools.project.catalogue import Notebook

# The names that an annotation may use. One with any other name accepts every value.
_TYPES = (
    {name: getattr(parameters, name) for name in parameters.__all__}
    | {kind.__name__: kind for kind in (bool, int, float, str, list, dict)}
    | {"Literal": Literal, "Any": Any}
)
# With no annotation, a parameter takes values like its default, in a generous sense.
_WIDER_TYPES = {
    "int": "float",
    "list": "Grid[Any]",
    "tuple": "Grid[Any]",
    "NoneType": "Any",
}


@dataclass(frozen=True)
class Parameter:
    """One assignment in a parameters cell."""

    name: str
    annotation: str
    default: Any = None
    """The value in the parameters cell, if it is written out there."""

    def fault(self, value: Any) -> str | None:
        """What is wrong with a value, or None."""
        try:
            _validator(self.annotation).validate_python(value)
        except ValidationError as error:
            return self._explain(error.errors())
        return None

    def _explain(self, errors: list[Any]) -> str:
        """Each branch of a union has an error. Report those that came nearest."""
        depth = max(map(_depth, errors))
        deepest = [error for error in errors if _depth(error) == depth]
        wrong_kind = ("_type", "literal_error")
        near = [error for error in deepest if not error["type"].endswith(wrong_kind)]
        nearest = near or deepest

        culprit = nearest[0]["input"]
        if culprit == []:
            advice = "a grid needs at least one value"
            return f"{self.name} is or holds an empty list: {advice}"
        needs = []
        for error in nearest:
            need = error["msg"].removeprefix("Input should be ")
            needs.append(need.replace(" after validation", ""))
        expected = " or ".join(dict.fromkeys(needs))
        verb = "holds" if depth else "is"
        return f"{self.name} {verb} {reprlib.repr(culprit)}; expected: {expected}"


def _depth(error: Any) -> int:
    """How many lists deep one of pydantic's errors lies."""
    return sum(isinstance(step, int) for step in error["loc"])


@cache
def _validator(annotation: str) -> TypeAdapter[Any]:
    try:
        # This is the notebook's own code, which is about to run in any case.
        kind = eval(annotation, {"__builtins__": {}}, _TYPES)
    except NameError:
        kind = Any
    return TypeAdapter(kind, config=ConfigDict(strict=True, allow_inf_nan=False))


def declared(notebook: Notebook) -> dict[str, Parameter]:
    """The assignments in the cell tagged `parameters`, by name."""
    try:
        return dict(_assignments(notebook.code("parameters")))
    except SyntaxError as error:
        fault = f"the parameters cell is not valid Python ({error.msg})"
        raise UserError(f"{notebook.name}: {fault}") from None


@cache
def _assignments(code: str) -> dict[str, Parameter]:
    found = {}
    for statement in ast.parse(code).body:
        match statement:
            case ast.AnnAssign(ast.Name(id=name), annotation, value):
                found[name] = Parameter(name, ast.unparse(annotation), _literal(value))
            case ast.Assign([ast.Name(id=name)], value):
                default = _literal(value)
                kind = type(default).__name__
                found[name] = Parameter(name, _WIDER_TYPES.get(kind, kind), default)
    return found


def _literal(value: ast.expr | None) -> Any:
    """An expression's value, or None if it would have to be computed."""
    if value is None:
        return None
    try:
        return ast.literal_eval(value)
    except (ValueError, TypeError):
        return None


def unknown(name: object, known: list[str], where: str) -> UserError:
    """The error for a name that is not among those known."""
    if not known:
        cause = "no cell tagged 'parameters' declares anything"
        return UserError(f"{where}: cannot set {name!r}, since {cause}")
    nearest = get_close_matches(str(name), known, 1, cutoff=0)[0]
    advice = f"the nearest valid name is {nearest!r}"
    return UserError(f"{where}: unknown parameter {name!r}; {advice}")
