"""A chapter's data and parameters: the course's own, or a user's."""

import re
from collections.abc import Iterable, Mapping, MutableMapping
from copy import deepcopy
from typing import Any

from mlelab.compat.words import AtMaximum
from mlelab.solvers.result import Result
from mlelab.tools.common.escaping import plain
from mlelab.tools.data.dataset import Dataset, load
from mlelab.tools.data.examples import DATA_PARAMETERS
from mlelab.tools.present.page import show

_SINGLE = (str, int, float, type(None))
_COLLECTIONS = {"predictors": list, "reading": dict}


def _as_meant(value: Any) -> Any:
    """A parameter's value as its file gives it. Stock papermill reads a number such as 1e-6 as text."""
    if isinstance(value, AtMaximum):
        return "mle"
    if isinstance(value, list):
        return [_as_meant(item) for item in value]
    numeric = isinstance(value, str) and re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+", value)
    return float(value) if numeric else value


class Inputs:
    def __init__(self, namespace: MutableMapping[str, Any], settings: Mapping[str, Any]) -> None:
        self._namespace, self._settings = namespace, settings
        for name in {*settings, *namespace.get("__annotations__", ())} - set(DATA_PARAMETERS):
            if name in namespace and isinstance(namespace[name], str | list):
                namespace[name] = _as_meant(namespace[name])
        # By type as well as by name: an earlier Run All may have left a variable called `counts`.
        kinds: dict[str, Any] = {name: (*_SINGLE, _COLLECTIONS.get(name, str)) for name in DATA_PARAMETERS}
        kinds |= dict.fromkeys([*settings, "given"], (*_SINGLE, list, dict))
        self._values = deepcopy(
            {name: namespace[name] for name in kinds if isinstance(namespace.get(name, ()), kinds[name])}
        )
        self.bundled = all(self._values.get(name) is None for name in DATA_PARAMETERS)
        """Whether the data are the bundled ones, used as published."""
        self.algorithm_edited = False

    def load(self, example: str) -> Dataset:
        """The user's data, or else the bundled set of this name. Says how the data were read."""
        data = load(example, self._values)
        if not self.bundled:
            read = " ".join([f"{data.name} gives {data.n:,} usable observations.", *data.notes])
            doubts = [f"> **Please check.** {plain(doubt)}" for doubt in data.doubts]
            text = "\n\n".join([*doubts, f"**What was read.** {plain(read)}"])
            show(text, kind="data", name=data.name, summary=" ".join([*data.doubts, read]), markdown=text)
        return data

    def suited(self, name: str, derived: Any) -> Any:
        """A parameter's value, or `derived` if it is None or was only ever meant for the bundled data."""
        value = self._values.setdefault(name, self._namespace[name])
        inherited = value == self._settings.get(name) and name not in self._values.get("given", ())
        return derived if value is None or (inherited and not self.bundled) else value

    def suit(self, best: Result, /, **derived: Any) -> None:
        """Set each of these parameters to its `suited` value. A start of "mle" becomes `best`'s estimate."""

        def resolved(value: Any) -> Any:
            if isinstance(value, list):
                return [resolved(item) for item in value]
            return AtMaximum(best.estimate.tolist()) if isinstance(value, str) and value == "mle" else value

        for name, value in derived.items():
            self._namespace[name] = resolved(self.suited(name, value))

    def changed(self, names: Iterable[str]) -> list[str]:
        """Which of these parameters differ from the published settings."""
        return [name for name in names if self._values.get(name) != self._settings.get(name)]

    def departure(self) -> str:
        """These notebooks guard their own words, with `if_published`."""
        return ""

    def if_published(self, text: str, otherwise: str = "") -> str:
        """Words that are known to be true only of the bundled data, settings and algorithm."""
        same = self.bundled and not self.algorithm_edited and not self.changed(list(self._settings))
        return text if same else otherwise
