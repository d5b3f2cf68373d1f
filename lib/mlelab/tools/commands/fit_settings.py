"""The settings of `mlelab fit`: what each may be, and which models take it.

They are read as a chapter reads its parameters of the same names, but with no notebook
to declare them, and without pydantic, which takes longer to load than the fit to run.
"""

import math
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from typing import Any, NoReturn

import yaml

from mlelab.foundations.errors import DataError
from mlelab.foundations.limits import MAX_COUNT
from mlelab.tools.common.yaml_files import parse_yaml
from mlelab.tools.data.forms import BEYOND_THE_CHAPTERS, FORMS, Form
from mlelab.tools.data.request import Request, is_none
from mlelab.tools.data.wording import ask, flags

_READING = ("decimal", "encoding", "sheet", "missing")


def _is_text(value: object) -> bool:
    return isinstance(value, str) and value != ""


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < math.inf


def _is_positive(value: Any) -> bool:
    return _is_number(value) and value > 0


def _is_count(value: Any) -> bool:
    return type(value) is int and 1 <= value <= MAX_COUNT


def _is_list_of_text(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def _is_reading(value: object) -> bool:
    if not isinstance(value, dict) or not set(value) <= set(_READING):
        return False
    return all(_is_text(item) or _is_list_of_text(item) for item in value.values())


_COLUMN = (_is_text, "a column's name")
_POSITIVE = (_is_positive, "a positive number")
_VALUES: dict[str, tuple[Callable[[Any], bool], str]] = {
    "response": _COLUMN,
    "event": _COLUMN,
    "counts": _COLUMN,
    "upper": _COLUMN,
    "entry": _COLUMN,
    "predictors": (_is_list_of_text, 'a list, as in "predictors=[age,dose]"'),
    "intercept": (lambda value: isinstance(value, bool), "true or false"),
    "level": (
        lambda value: _is_text(value) or _is_number(value) or isinstance(value, bool),
        "one of a column's values",
    ),
    "trials": (
        lambda value: _is_count(value) or _is_text(value),
        "a column's name or a whole number",
    ),
    "floor": (lambda value: _is_number(value) or is_none(value), "a number, or none"),
    "cutoff": _POSITIVE,
    "sigma": _POSITIVE,
    "units": (_is_count, f"a whole number from 1 to {MAX_COUNT:,}"),
    "repair": (
        lambda value: value in ("renewal", "minimal") or is_none(value),
        "renewal, minimal or none",
    ),
    "reading": (
        _is_reading,
        f"""a mapping of {", ".join(_READING)}, as in "reading={{decimal: ','}}\"""",
    ),
}
"""For each setting, a test of its value, and words for what passes."""
SETTINGS = tuple(_VALUES)


def value_of(name: str, typed: str) -> Any:
    """A setting's value, from the text after its equals sign."""
    if name not in _VALUES:
        nearest = get_close_matches(name, SETTINGS, 1, cutoff=0)[0]
        hint = f"the nearest valid name is {nearest!r}"
        raise DataError(f"unknown setting {name!r}; {hint}")
    is_valid, expected = _VALUES[name]
    for value in _meanings(name, typed):
        if is_valid(value):
            return value
    raise DataError(f"{name} is {typed!r}; expected: {expected}")


def _meanings(name: str, typed: str) -> list[Any]:
    """What the text may mean, the likeliest first. A column may be called 2020."""
    try:
        if name == "predictors":
            listed = typed if typed.lstrip().startswith("[") else f"[{typed}]"
            return [parse_yaml(listed, verbatim=True)]
        value = parse_yaml(typed, verbatim=name == "reading")
    except yaml.YAMLError:
        return [typed]
    if isinstance(value, str) and not typed.startswith(("'", '"')):
        return [typed]  # whole, where YAML would cut it at a #
    return [value, typed]


def request_for(model: str, path: str, typed: Mapping[str, str]) -> Request:
    """Check each typed setting, and that the model takes it."""
    form = FORMS[model]
    given = {name: value_of(name, text) for name, text in typed.items()}
    only_none = []
    if form.kind == "time":
        only_none = [name for name in BEYOND_THE_CHAPTERS if name not in form.settings]
    unset = dict.fromkeys([*form.settings, *only_none])
    request = Request(form, path, unset | given, only_none)
    for name, value in given.items():
        if name not in unset or not request.offers(name, value):
            refuse_setting(f"the model {model}", name, request)
    return request


def refuse_setting(who: str, name: str, request: Request) -> NoReturn:
    """Say that `who` cannot take the setting `name`, and which command can."""
    value = request.settings[name]
    given = [other for other in SETTINGS if request.get(other) is not None]

    def drawbacks(form: Form) -> tuple[bool, int, bool, bool]:
        lost = sum(not form.takes(other, request.get(other)) for other in given)
        family = request.form.name.partition("-")[0]
        return (
            form.kind != request.form.kind,
            lost,
            form.regression != request.form.regression,
            not form.name.startswith((family, "weibull")),
        )

    able = [form for form in FORMS.values() if form.takes(name, value)]
    best = min(able, key=drawbacks)
    ask(
        f"{who} cannot take {flags(**{name: value})}. This command can:",
        [(request.command(best.name), "")],
    )
