"""Gather a chapter's parameter values from files and flags, and check them."""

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
from mlelab.tools.project.catalogue import COURSE_TAGS, Notebook, source_of, tags_of
from mlelab.tools.project.declared import Parameter, declared, unknown

SKIP_TAG = "skip-execution"
"""Jupyter's tools, and so the build, do not run a cell that has this tag."""


@dataclass(frozen=True)
class Job:
    """One notebook, with the values of its parameters for one run."""

    name: str
    notebook: Notebook
    parameters: dict[str, Any]
    only_tag: str | None = None
    """If set, the job has only the parameters cell and the cells with this tag."""

    @property
    def own_data(self) -> bool:
        """Whether the data, or the way that they are used, differ from the course's."""
        return _names_data(self.parameters)

    @property
    def file(self) -> str:
        """Where the executed notebook goes, in the output folder."""
        return f"notebooks/{self.name}.ipynb"

    @cached_property
    def cells(self) -> dict[int, dict[str, Any]]:
        """The job's cells, by their numbers in the notebook."""
        left_out = {"injected-parameters"}
        if self.own_data:
            left_out.update(COURSE_TAGS)
        cells = {}
        for number, cell in enumerate(self.notebook.content["cells"], 1):
            tags = tags_of(cell)
            is_wanted = not self.only_tag or self.only_tag in tags
            if left_out.isdisjoint(tags) and (is_wanted or "parameters" in tags):
                cells[number] = cell
        return cells

    @cached_property
    def sources(self) -> list[str]:
        """The code of each cell that is run. Sliders, tagged `live`, are not."""
        sources = []
        for cell in self.cells.values():
            is_skipped = {"live", SKIP_TAG}.intersection(tags_of(cell))
            if cell["cell_type"] == "code" and not is_skipped:
                sources.append(source_of(cell))
        return sources


def _names_data(values: Mapping[str, Any]) -> bool:
    return any(values.get(name) is not None for name in DATA_PARAMETERS)


class Typed(str):
    """A value as typed on the command line, to be read as its parameter needs."""

    def read_as(self, parameter: Parameter) -> Any:
        """The value as YAML, unless it is text, or only text will do."""
        text = str(self)
        try:
            value = parse_yaml(text)
        except yaml.YAMLError:
            return text
        if isinstance(value, str) and not text.startswith(("'", '"')):
            return text  # whole, where YAML would cut it at a #
        if parameter.fault(value) and not parameter.fault(text):
            return text
        return value


def read_mapping(path: Path) -> dict[str, Any]:
    """The names and values in a YAML file. Any fault is a `UserError`."""
    try:
        if path.stat().st_size > MAX_YAML_BYTES:
            limit = f"the limit of {MAX_YAML_BYTES:,} bytes"
            raise UserError(f"{path.name} is larger than {limit}")
        values = parse_yaml(yaml_text(path))
    except OSError as error:
        raise UserError(f"{path} cannot be read: {error.strerror}") from None
    except yaml.YAMLError as error:
        place = path.name
        if mark := getattr(error, "problem_mark", None):
            place += f", line {mark.line + 1}"
        problem = getattr(error, "problem", str(error).splitlines()[0])
        raise UserError(f"{place}: not valid YAML ({problem})") from None
    if not isinstance(values, dict | None):
        raise UserError(f"{path.name} must hold lines of the form name: value")
    return values or {}


def locate_data(values: Mapping[str, Any], *folders: Path) -> dict[str, Any]:
    """Make the path under `data` absolute, since kernels run in the notebooks folder.

    The file is looked for in each of `folders`, and then in the current one.
    """
    if not isinstance(values.get("data"), str):
        return dict(values)
    name = Path(values["data"]).expanduser()
    for folder in (*folders, Path.cwd()):
        path = (folder / name).absolute()
        if path.exists():
            break
    return {**values, "data": str(path)}


def _stored_values(notebook: Notebook) -> dict[str, Any]:
    """What the notebook's own file in params/ says, if it has one."""
    if not notebook.params_file.exists():
        return {}
    values = read_mapping(notebook.params_file)
    known = declared(notebook)
    for name in values:
        if name not in known:
            raise unknown(name, list(known), notebook.params_file.name)
    return values


def job_for(notebook: Notebook, overrides: Mapping[str, Any]) -> Job:
    """A run with the notebook's stored values, and the `overrides` that it declares."""
    known = declared(notebook)
    folders = (notebook.params_file.parent, notebook.project)
    values = locate_data(_stored_values(notebook), *folders)
    given = [name for name in overrides if name in known]
    for name in given:
        value = overrides[name]
        values[name] = value.read_as(known[name]) if isinstance(value, Typed) else value
    values = locate_data(values)
    for name, value in values.items():
        if fault := known[name].fault(value):
            raise UserError(f"{notebook.name}: {fault}")
    if given and _names_data(values):
        # These stand even where they equal the settings for the bundled data.
        values["given"] = given
    return Job(notebook.name, notebook, values)


def jobs_for(notebooks: list[Notebook], overrides: Mapping[str, Any]) -> list[Job]:
    """A job for each notebook. Every override must be declared by at least one."""
    known: list[str] = []
    for notebook in notebooks:
        known += declared(notebook)
    where = notebooks[0].name if len(notebooks) == 1 else "in the chapters chosen"
    for name in overrides:
        if name == "data" and name not in known:
            fault = "there is no `data` parameter, so data cannot be given"
            raise UserError(f"{where}: {fault}")
        if name not in known:
            raise unknown(name, known, where)
    return [job_for(notebook, overrides) for notebook in notebooks]


def overruled_defaults(notebook: Notebook, overrides: Mapping[str, Any]) -> str | None:
    """A line for the user, if the parameters cell and the YAML file disagree."""
    known = declared(notebook)
    names = []
    for name, value in _stored_values(notebook).items():
        if name not in overrides and value != _with_lists(known[name].default):
            names.append(name)
    if not names:
        return None
    file = notebook.params_file.relative_to(notebook.project).as_posix()
    return (
        f"{notebook.name}: the parameters cell and {file} differ in "
        f"{', '.join(names)}. The YAML file wins, so change a value there."
    )


def _with_lists(value: Any) -> Any:
    """With lists in place of tuples, which YAML lacks."""
    if isinstance(value, list | tuple):
        return [_with_lists(item) for item in value]
    return value
