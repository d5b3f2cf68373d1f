"""Whether a lesson is running as its author ran it: same data, settings and code."""

import re
from collections.abc import Iterable, Mapping, MutableMapping
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from mlelab.tools.data.examples import DATA_PARAMETERS
from mlelab.tools.present.words import listing

_EXPONENT_FORM = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+")


def as_meant(value: Any) -> Any:
    """A parameter's value as its file gives it. Papermill reads 1e-6 as text."""
    if isinstance(value, list):
        return [as_meant(item) for item in value]
    if isinstance(value, str) and _EXPONENT_FORM.fullmatch(value):
        return float(value)
    return value


def settings_in(namespace: Mapping[str, Any], known: Iterable[str]) -> set[str]:
    """The notebook's parameters, but for those that say which table to read."""
    declared = {*known, *namespace.get("__annotations__", ())}
    return declared.intersection(namespace).difference(DATA_PARAMETERS)


def data_options(namespace: Mapping[str, Any]) -> dict[str, Any]:
    """The notebook's parameters that say which table to read, and how."""
    collections = {"predictors": list, "reading": dict}
    options = {}
    for name in DATA_PARAMETERS:
        # By type as well as by name: a cell may have made an array called `counts`.
        kinds = (str, int, float, type(None), collections.get(name, str))
        if name in namespace and isinstance(namespace[name], kinds):
            options[name] = namespace[name]
    return options


def _comparable(value: Any) -> Any:
    """With lists for tuples and arrays, which a student may well type."""
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [_comparable(item) for item in value]
    return value


class Circumstances:
    """Watches a notebook's variables for anything that its words were not written for.

    Parameters
    ----------
    namespace : mapping
        The notebook's global variables.
    settings : mapping
        The parameter values that the author used.
    """

    def __init__(
        self, namespace: MutableMapping[str, Any], settings: Mapping[str, Any]
    ) -> None:
        self._namespace = namespace
        self._settings = settings
        for name in settings_in(namespace, settings):
            namespace[name] = as_meant(namespace[name])
        self.data_options = data_options(namespace)
        self.bundled = all(value is None for value in self.data_options.values())
        """Whether the data are the bundled ones, used as published."""
        self._derived: dict[str, tuple[Any, Any]] = {}
        self._changed: set[str] = set()
        self._faults: dict[str, bool] = {}
        self._functions: dict[str, CodeType] = {}
        self.changed(settings)

    def setting(self, name: str, derived: Any) -> Any:
        """A parameter's value, or `derived` if that is None or suits other data."""
        if name not in self._namespace:
            raise ValueError(f"the parameters cell declares no {name!r}")
        value = self.chosen(name)
        if value is None:
            self._derived[name] = (self._declared(name), derived)
            return derived
        return value

    def chosen(self, name: str) -> Any:
        """A parameter's value; None if it is absent, or was meant for other data."""
        value = self._declared(name)
        # The build lists under `given` what the user set, which stands in any case.
        given = name in self._namespace.get("given", ())
        inherited = _comparable(value) == self._settings.get(name) and not given
        return None if inherited and not self.bundled else value

    def _declared(self, name: str) -> Any:
        """A parameter's value before `setting` replaced it."""
        value = self._namespace.get(name)
        if name in self._derived:
            declared, derived = self._derived[name]
            if value is derived:
                return declared
        return value

    def changed(self, names: Iterable[str]) -> list[str]:
        """Those of these parameters that differ from the author's, or have done.

        A change is remembered, since results made under it may still be in memory.
        """
        for name, original in self._settings.items():
            if _comparable(self._declared(name)) != original:
                self._changed.add(name)
        return [name for name in names if name in self._changed]

    def note(self, fault: str, found: bool) -> None:
        """Record the result of a check on the notebook's code as it now stands."""
        self._faults[fault] = found
        self._functions = self._notebook_functions()
        self.changed(self._settings)

    def _notebook_functions(self) -> dict[str, CodeType]:
        functions = {}
        for name, value in self._namespace.items():
            own = (
                isinstance(value, FunctionType) and value.__globals__ is self._namespace
            )
            if own and name == value.__name__:
                functions[name] = value.__code__
        return functions

    def departure(self) -> str:
        """How this run differs from the author's, as a clause; "" if it does not."""
        if not self.bundled:
            return "the data are not the course's"
        if changed := self.changed(self._settings):
            return f"there is a change to {listing(f'`{name}`' for name in changed)}"
        for fault, found in self._faults.items():
            if found:
                return fault
        return self._unchecked_edit()

    def _unchecked_edit(self) -> str:
        now = self._notebook_functions()
        for name, code in self._functions.items():
            if now.get(name, code) != code:
                return f"`{name}` has been edited since it was last checked"
        return ""
