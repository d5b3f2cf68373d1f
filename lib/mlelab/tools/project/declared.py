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

_TYPES = (
    {name: getattr(parameters, name) for name in parameters.__all__}
    | {kind.__name__: kind for kind in (bool, int, float, str, list, dict)}
    | {"Literal": Literal, "Any": Any}
)


@cache
def _adapter(annotation: str) -> TypeAdapter[Any]:
    try:
        kind = eval(
            annotation, {"__builtins__": {}}, _TYPES
        )  # the notebook's own code, which is about to run
    except NameError:
        kind = Any
    return TypeAdapter(kind, config=ConfigDict(strict=True, allow_inf_nan=False))


@dataclass(frozen=True)
class Parameter:
    name: str
    annotation: str
    default: Any = None
    """The value in the parameters cell, if it is written out there."""

    def fault(self, value: Any) -> str | None:
        """What is wrong with a value, or None."""
        try:
            _adapter(self.annotation).validate_python(value)
        except ValidationError as error:
            errors = error.errors()
            depth = max(sum(isinstance(part, int) for part in each["loc"]) for each in errors)
            nearest = [each for each in errors if sum(isinstance(part, int) for part in each["loc"]) == depth]
            nearest = [
                each for each in nearest if not each["type"].endswith(("_type", "literal_error"))
            ] or nearest
            if nearest[0]["input"] == []:
                return f"{self.name} is or holds an empty list: a grid needs at least one value"
            needs = dict.fromkeys(
                each["msg"].removeprefix("Input should be ").replace(" after validation", "")
                for each in nearest
            )
            where = "holds" if depth else "is"
            return f"{self.name} {where} {reprlib.repr(nearest[0]['input'])}; expected: {' or '.join(needs)}"
        return None


def declared(notebook: Notebook) -> dict[str, Parameter]:
    """The assignments in the cell tagged `parameters`. One with no annotation has the type of its default."""
    try:
        statements = ast.parse(notebook.code("parameters")).body
    except SyntaxError as error:
        raise UserError(f"{notebook.name}: the parameters cell is not valid Python ({error.msg})") from None
    found = {}
    for statement in statements:
        match statement:
            case ast.AnnAssign(target=ast.Name(id=name), annotation=annotation, value=value):
                found[name] = Parameter(name, ast.unparse(annotation), _literal(value))
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                found[name] = Parameter(name, _type_of(_literal(value)), _literal(value))
    return found


def _literal(value: ast.expr | None) -> Any:
    try:
        return value and ast.literal_eval(value)
    except (ValueError, TypeError):
        return None


def _type_of(default: object) -> str:
    kind = type(default).__name__
    return {"int": "float", "list": "Grid[Any]", "tuple": "Grid[Any]", "NoneType": "Any"}.get(kind, kind)


def unknown(name: object, known: list[str], where: str) -> UserError:
    if not known:
        return UserError(f"{where}: cannot set {name!r}, since no cell tagged 'parameters' declares anything")
    nearest = get_close_matches(str(name), known, 1, cutoff=0)[0]
    return UserError(f"{where}: unknown parameter {name!r}; the nearest valid name is {nearest!r}")
