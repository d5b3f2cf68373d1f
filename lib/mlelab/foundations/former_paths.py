"""Keep the module paths of format version 1 importable: users' notebooks name them."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_NOW_IN = {
    "core": ["foundations.arrays", "foundations.errors"],
    "limits": ["foundations.limits"],
    "project": ["foundations.locations", "foundations.yaml_files"],
    "text": ["foundations.escaping", "foundations.outputs"],
    "present.ledger": ["present.published.verdicts"],
    **{f"report.{name}": [f"report.running.{name}"] for name in ("cache", "kernel", "runner")},
    **{f"data.{name}": [f"data.reading.{name}"] for name in ("cells", "layout", "numbers", "reader")},
    "data.columns": ["data.roles.columns"],
    "fits": ["fitting.judgement"],
    "methods": ["fitting.textbook"],
    "report.document": ["report.typesetting.document"],
    "report.elements": ["report.typesetting.elements"],
    "report.typeset": ["report.typesetting.chapters"],
    "models.base": ["models.parts.model"],
    "models.chart": ["models.parts.coordinates"],
    "models.checks": ["models.parts.input_checks"],
    "models.design": ["models.parts.design_matrix"],
    "models.lifetimes": ["models.parts.lifetimes"],
    "models.recession": ["models.parts.separation"],
    "models.regression": ["models.parts.regression"],
    "models.special": ["models.parts.tail_functions"],
}
_MOVED = {f"mlelab.{old}": [f"mlelab.{new}" for new in homes] for old, homes in _NOW_IN.items()}


class _Forwarder(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        for home in map(import_module, _MOVED[module.__name__]):
            vars(module).update({name: value for name, value in vars(home).items() if name[:2] != "__"})


def install() -> None:
    sys.meta_path.append(_Forwarder())
