"""The `inputs` of an earlier notebook: its data and its parameters."""

from collections.abc import Iterable, Mapping, MutableMapping
from copy import deepcopy
from typing import Any

from mlelab.compat.words import AtMaximum
from mlelab.solvers.result import Result
from mlelab.tools.data.dataset import Dataset, load
from mlelab.tools.data.examples import DATA_PARAMETERS
from mlelab.tools.present.circumstances import as_meant, data_options, settings_in
from mlelab.tools.present.loading import say_what_was_read
from mlelab.tools.present.page import Page

_AS_IN_A_FILE = (str, int, float, type(None), list, dict)


def _unresolved(value: Any) -> Any:
    """A value as it was before an earlier `suit` turned "mle" into numbers."""
    if isinstance(value, AtMaximum):
        return "mle"
    if isinstance(value, list):
        return [_unresolved(item) for item in value]
    return value


def _resolved(value: Any, best: Result) -> Any:
    if isinstance(value, list):
        return [_resolved(item, best) for item in value]
    if isinstance(value, str) and value == "mle":
        return AtMaximum(best.estimate.tolist())
    return value


class Inputs:
    def __init__(
        self, namespace: MutableMapping[str, Any], settings: Mapping[str, Any]
    ) -> None:
        self._namespace = namespace
        self._settings = settings
        for name in settings_in(namespace, settings):
            namespace[name] = as_meant(_unresolved(namespace[name]))
        values = data_options(namespace)
        for name in *settings, "given":
            if name in namespace and isinstance(namespace[name], _AS_IN_A_FILE):
                values[name] = namespace[name]
        self._values = deepcopy(values)
        self.bundled = all(values.get(name) is None for name in DATA_PARAMETERS)
        """Whether the data are the bundled ones, used as published."""
        self.algorithm_edited = False

    def load(self, example: str) -> Dataset:
        """The user's data, with how they were read, or else the bundled set."""
        data = load(example, self._values)
        if not self.bundled:
            say_what_was_read(Page(""), data)
        return data

    def suited(self, name: str, derived: Any) -> Any:
        """A parameter's value, or `derived` if that is None or suits other data."""
        value = self._values.setdefault(name, self._namespace[name])
        given = name in self._values.get("given", ())
        inherited = value == self._settings.get(name) and not given
        if value is None or (inherited and not self.bundled):
            return derived
        return value

    def suit(self, best: Result, /, **derived: Any) -> None:
        """Set each parameter to its `suited` value, with "mle" as `best`'s estimate."""
        for name, value in derived.items():
            self._namespace[name] = _resolved(self.suited(name, value), best)

    def changed(self, names: Iterable[str]) -> list[str]:
        """Which of these parameters differ from the published settings."""
        settings = self._settings
        return [name for name in names if self._values.get(name) != settings.get(name)]

    def departure(self) -> str:
        """These notebooks guard their own words, with `if_published`."""
        return ""

    def if_published(self, text: str, otherwise: str = "") -> str:
        """Words that are true only of the bundled data, settings and algorithm."""
        edited = self.algorithm_edited or self.changed(self._settings)
        return text if self.bundled and not edited else otherwise
