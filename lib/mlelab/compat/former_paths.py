"""Keep the module paths of earlier releases importable: users' notebooks name them.

When you move a module, add a line to `MOVED`. When you rename something that a
released notebook or manual names, add a line to `RENAMED` as well.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Each former module, and the modules that now hold what it held.
MOVED = {
    # The library
    "core": ["foundations.arrays", "foundations.errors"],
    "fits": ["fitting.judgement"],
    "methods": ["fitting.options", "fitting.textbook"],
    "models.base": ["models.shared.model"],
    "models.chart": ["models.shared.coordinates", "models.shared.links"],
    "models.checks": ["models.shared.input_checks"],
    "models.design": ["models.shared.design_matrix"],
    "models.lifetimes": ["models.shared.lifetimes"],
    "models.parts": ["models.shared"],
    "models.parts.coordinates": ["models.shared.coordinates", "models.shared.links"],
    "models.parts.design_matrix": ["models.shared.design_matrix"],
    "models.parts.differences": ["foundations.differences"],
    "models.parts.input_checks": ["models.shared.input_checks"],
    "models.parts.lifetimes": ["models.shared.lifetimes"],
    "models.parts.model": ["models.shared.model"],
    "models.parts.regression": ["models.shared.regression"],
    "models.parts.row_scores": ["models.shared.row_scores"],
    "models.parts.separation": ["models.shared.separation"],
    "models.parts.simulation": ["models.shared.simulation", "models.shared.tallies"],
    "models.parts.tail_functions": ["models.shared.tail_functions"],
    "models.recession": ["models.shared.separation"],
    "models.regression": ["models.shared.regression"],
    "models.special": ["models.shared.tail_functions"],
    "solvers.custom": ["solvers.step_functions"],
    "solvers.point": ["solvers.evaluation"],
    # What the tools share
    "limits": ["foundations.limits"],
    "project": ["tools.common.locations", "tools.common.yaml_files"],
    "text": ["tools.common.escaping", "tools.common.outputs", "compat.sources"],
    "foundations.escaping": ["tools.common.escaping"],
    "foundations.former_paths": ["compat.former_paths"],
    "foundations.locations": ["tools.common.locations"],
    "foundations.outputs": ["tools.common.outputs", "compat.sources"],
    "foundations.yaml_files": ["tools.common.yaml_files"],
    # Reading data
    "data": ["tools.data"],
    "data.cells": ["tools.data.reading.cells"],
    "data.columns": ["tools.data.roles.columns"],
    "data.dataset": ["tools.data.dataset"],
    "data.examples": ["tools.data.examples"],
    "data.layout": ["tools.data.reading.layout"],
    "data.numbers": ["tools.data.reading.numbers"],
    "data.reader": ["tools.data.reading.reader"],
    "data.reading": ["tools.data.reading"],
    "data.reading.cells": ["tools.data.reading.cells"],
    "data.reading.digits": ["tools.data.reading.digits"],
    "data.reading.indexing": ["tools.data.reading.indexing"],
    "data.reading.layout": ["tools.data.reading.layout"],
    "data.reading.missing": ["tools.data.reading.missing"],
    "data.reading.numbers": ["tools.data.reading.numbers"],
    "data.reading.parsing": ["tools.data.reading.parsing"],
    "data.reading.reader": ["tools.data.reading.reader"],
    "data.reading.rows": ["tools.data.reading.rows"],
    "data.roles": ["tools.data.roles"],
    "data.roles.challenges": ["tools.data.roles.assumptions"],
    "data.roles.columns": ["tools.data.roles.columns"],
    "data.roles.dates": ["tools.data.roles.dates"],
    "data.roles.evidence": ["tools.data.roles.evidence"],
    "data.roles.names": ["tools.data.roles.names"],
    "data.roles.predictors": ["tools.data.roles.predictors"],
    "data.roles.questions": ["tools.data.wording"],
    "data.roles.rule": ["tools.data.roles.rule"],
    # What notebooks show
    "present.answer": ["tools.answer"],
    "present.answer.lifetimes": ["tools.answer.lifetimes"],
    "present.answer.misfit": ["tools.answer.misfit"],
    "present.answer.page": ["tools.answer.page"],
    "present.answer.pictures": ["tools.answer.pictures"],
    "present.chapter": ["compat.chapter"],
    "present.exercises": ["tools.present.exercises"],
    "present.explorer": ["tools.present.figures.explorer"],
    "present.flops": ["compat.flops"],
    "present.format_1": ["compat.format_1"],
    "present.inputs": ["compat.inputs"],
    "present.iterates": ["tools.present.iterates"],
    "present.ledger": ["tools.audit.verdicts"],
    "present.page": ["tools.present.page", "compat.page"],
    "present.plane": ["tools.present.figures.plane"],
    "present.plots": ["tools.present.figures.plots", "compat.plots"],
    "present.published": ["tools.audit"],
    "present.published.claims": ["compat.claims"],
    "present.published.claims_file": ["tools.audit.claims_file"],
    "present.published.verdicts": ["tools.audit.verdicts"],
    "present.runs": ["tools.present.runs", "compat.runs"],
    "present.scaling": ["compat.scaling"],
    "present.sections": ["compat.sections"],
    "present.studies": ["compat.studies"],
    "present.studies.curves": ["compat.studies.curves"],
    "present.studies.large_data": ["compat.studies.large_data"],
    "present.studies.lifetime_regression": ["compat.studies.lifetime_regression"],
    "present.studies.one_coin": ["compat.studies.one_coin"],
    "present.studies.replicates": ["compat.studies.replicates"],
    "present.studies.resampling": ["compat.studies.resampling"],
    "present.studies.weibull_forms": ["compat.studies.weibull_forms"],
    "present.tables": ["tools.present.tables"],
    "present.words": ["tools.present.words", "compat.words"],
    # The command
    "report": ["tools.report"],
    "report.build": ["tools.commands.build"],
    "report.cache": ["tools.running.caching.cache"],
    "report.catalogue": ["tools.project.catalogue"],
    "report.cli": ["tools.commands.cli"],
    "report.declared": ["tools.project.declared"],
    "report.document": ["tools.report.typesetting.document"],
    "report.elements": ["tools.report.typesetting.elements"],
    "report.errors": ["tools.common.errors"],
    "report.grid": ["tools.running.grid"],
    "report.heat_map": ["tools.report.heat_map"],
    "report.init": ["tools.commands.init"],
    "report.kernel": ["tools.running.execution"],
    "report.lock": ["tools.running.lock"],
    "report.output": ["tools.running.output"],
    "report.preflight": ["tools.commands.preflight"],
    "report.render": ["tools.report.render"],
    "report.runner": ["tools.running.batch", "tools.running.runner"],
    "report.running": ["tools.running"],
    "report.running.cache": ["tools.running.caching.cache"],
    "report.running.connection": ["tools.running.kernels.connection"],
    "report.running.kernel": ["tools.running.execution"],
    "report.running.launcher": ["tools.running.kernels.launcher"],
    "report.running.nursery": ["tools.running.kernels.processes"],
    "report.running.runner": ["tools.running.batch", "tools.running.runner"],
    "report.settings": ["tools.project.settings"],
    "report.sweep": ["tools.commands.sweep"],
    "report.templating": ["tools.report.templating"],
    "report.typeset": ["tools.report.typesetting.chapters"],
    "report.typesetting": ["tools.report.typesetting"],
    "report.typesetting.chapters": ["tools.report.typesetting.chapters"],
    "report.typesetting.conversion": ["tools.report.typesetting.conversion"],
    "report.typesetting.dialect": ["tools.report.typesetting.markdown_reader"],
    "report.typesetting.document": ["tools.report.typesetting.document"],
    "report.typesetting.editions": ["tools.report.formats"],
    "report.typesetting.elements": ["tools.report.typesetting.elements"],
    "report.typesetting.formulas": ["tools.report.typesetting.formulas"],
    "report.typesetting.fragments": ["tools.report.typesetting.fragments"],
    "report.typesetting.layout": ["tools.report.typesetting.layout"],
    "report.typesetting.ledger_table": ["tools.report.typesetting.ledger_table"],
    "report.typesetting.outputs": ["tools.report.typesetting.outputs"],
    "report.typesetting.overview": ["tools.report.typesetting.overview"],
    "report.typesetting.pictures": ["tools.report.typesetting.pictures"],
    "report.typesetting.prose": ["tools.report.typesetting.prose"],
    "report.typesetting.typst_markup": ["tools.report.typesetting.typst_markup"],
}
# For a former module, the names that it held and what they are now called.
RENAMED: dict[str, dict[str, str]] = {
    "models.chart": {"Chart": "Coordinates"},
    "models.parts.coordinates": {"Chart": "Coordinates"},
    "solvers.point": {"Point": "Evaluation"},
}


class _Forwarder(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: object = None, target: object = None
    ) -> ModuleSpec | None:
        package, _, former = name.partition(".")
        if package != "mlelab" or former not in MOVED:
            return None
        has_parts = any(other.startswith(f"{former}.") for other in MOVED)
        return ModuleSpec(name, self, is_package=has_parts)

    def exec_module(self, module: ModuleType) -> None:
        former = module.__name__.removeprefix("mlelab.")
        for home in MOVED[former]:
            for name, value in vars(import_module(f"mlelab.{home}")).items():
                if not name.startswith("__"):
                    setattr(module, name, value)
        for old_name, new_name in RENAMED.get(former, {}).items():
            setattr(module, old_name, getattr(module, new_name))


def former_name(module: str, name: str) -> Any:
    """A name that `present` or `plots` had in an earlier release."""
    if not name.startswith("_"):
        kept = import_module(f"mlelab.compat.{module}")
        if name in kept.__all__:
            return getattr(kept, name)
        if f"{module}.{name}" in MOVED:
            return import_module(f"mlelab.{module}.{name}")
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def install() -> None:
    sys.meta_path.append(_Forwarder())
