"""Gather each chapter's parameter values from files and the command line, and check them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import yaml

from mlelab.foundations.limits import MAX_YAML_BYTES
from mlelab.tools.common.errors import UserError
from mlelab.tools.common.yaml_files import parse_yaml, yaml_text
from mlelab.tools.data.examples import DATA_PARAMETERS
from mlelab.tools.project.catalogue import COURSE_TAGS, Notebook, tags_of
from mlelab.tools.project.declared import Parameter, declared, unknown


@dataclass(frozen=True)
class Job:
    """One execution of a notebook."""

    name: str
    notebook: Notebook
    parameters: dict[str, Any]
    only_tag: str | None = None
    """If set, only the code cells with this tag are run."""

    @property
    def own_data(self) -> bool:
        """Whether the data, or the way that they are used, differ from the course's."""
        return any(self.parameters.get(name) is not None for name in DATA_PARAMETERS)

    @property
    def file(self) -> str:
        """Where the executed notebook goes, in the output folder."""
        return f"notebooks/{self.name}.ipynb"

    @cached_property
    def cells(self) -> dict[int, dict[str, Any]]:
        """The cells to run, by their numbers in the notebook."""
        left_out = {"injected-parameters", *(COURSE_TAGS if self.own_data else ())}
        return {
            number: cell
            for number, cell in enumerate(self.notebook.content["cells"], 1)
            if left_out.isdisjoint(tags := tags_of(cell))
            and (not self.only_tag or self.only_tag in tags or "parameters" in tags)
        }


class Typed(str):
    """A value from the command line, whose type depends on the parameter that it is for."""

    def read_as(self, parameter: Parameter) -> Any:
        try:
            value = parse_yaml(self)
        except yaml.YAMLError:
            return str(self)
        if isinstance(value, str) and not self.startswith(("'", '"')):
            return str(self)  # whole, where YAML would cut it at a #
        return str(self) if parameter.fault(value) and not parameter.fault(str(self)) else value


def read_mapping(path: Path) -> dict[str, Any]:
    try:
        if path.stat().st_size > MAX_YAML_BYTES:
            raise UserError(f"{path.name} is larger than the limit of {MAX_YAML_BYTES:,} bytes")
        values = parse_yaml(yaml_text(path))
    except OSError as error:
        raise UserError(f"{path} cannot be read: {error.strerror}") from None
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise UserError(
            f"{path.name}{f', line {mark.line + 1}' if mark else ''}: not valid YAML "
            f"({getattr(error, 'problem', str(error).splitlines()[0])})"
        ) from None
    if not isinstance(values, dict | None):
        raise UserError(f"{path.name} must hold lines of the form name: value")
    return values or {}


def locate_data(values: Mapping[str, Any], *folders: Path) -> dict[str, Any]:
    """Make the data path absolute, since kernels run in the notebooks folder."""
    if not isinstance(values.get("data"), str):
        return dict(values)
    places = [(folder / Path(values["data"]).expanduser()).absolute() for folder in (*folders, Path.cwd())]
    return {**values, "data": str(next((place for place in places if place.exists()), places[-1]))}


def job_for(notebook: Notebook, overrides: Mapping[str, Any]) -> Job:
    """The notebook's own parameters file, overlaid with those of `overrides` that it declares."""
    known, values = declared(notebook), {}
    if notebook.params_file.exists():
        values = locate_data(
            read_mapping(notebook.params_file), notebook.params_file.parent, notebook.project
        )
    for name in values:
        if name not in known:
            raise unknown(name, list(known), notebook.params_file.name)
    given = [name for name in overrides if name in known]
    for name in given:
        value = overrides[name]
        values[name] = value.read_as(known[name]) if isinstance(value, Typed) else value
    values = locate_data(values)
    for name, value in values.items():
        if fault := known[name].fault(value):
            raise UserError(f"{notebook.name}: {fault}")
    if given and any(values.get(name) is not None for name in DATA_PARAMETERS):
        values["given"] = given  # these stand even where they equal the settings for the bundled data
    return Job(notebook.name, notebook, values)


def jobs_for(notebooks: list[Notebook], overrides: Mapping[str, Any]) -> list[Job]:
    known = [name for notebook in notebooks for name in declared(notebook)]
    where = notebooks[0].name if len(notebooks) == 1 else "in the chapters chosen"
    for name in overrides:
        if name == "data" and name not in known:
            raise UserError(f"{where}: there is no `data` parameter, so data cannot be given")
        if name not in known:
            raise unknown(name, known, where)
    return [job_for(notebook, overrides) for notebook in notebooks]
