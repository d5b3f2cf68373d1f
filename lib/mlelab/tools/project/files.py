"""The files that make up a project."""

import os
import re
from collections.abc import Collection, Iterator
from pathlib import Path

from mlelab.tools.common.errors import UserError
from mlelab.tools.project.catalogue import Notebook, source_of, tags_of
from mlelab.tools.project.settings import locate_data, read_mapping

_FOLDERS = ("notebooks", "params", "data")
# A path that climbs out of the notebooks folder, in quotes or as a bare word.
_UPWARD_PATH = re.compile(r"""(?<=["'])\.\./[^"'\n]+|(?<![\w/.])\.\./[^\s"'()<>]+""")


def files_under(folder: Path, skip: Collection[Path] = ()) -> Iterator[Path]:
    """The files under a folder, in order, through linked folders too.

    Hidden files, compiled code, a build's output and the folders in `skip` are left
    out.
    """
    if folder.is_dir():
        yield from _walk(folder, {_identity(path) for path in skip if path.is_dir()})


def _walk(folder: Path, avoided: set[tuple[int, int]]) -> Iterator[Path]:
    """`avoided` gains each folder on the way down, since a link may lead back up."""
    identity = _identity(folder)
    with os.scandir(folder) as listing:
        entries = {entry.name: entry for entry in listing}
    if identity in avoided or ".mlelab" in entries:
        return
    for name, entry in sorted(entries.items()):
        if name.startswith(".") or name == "__pycache__":
            continue
        if entry.is_dir():
            yield from _walk(folder / name, avoided | {identity})
        elif entry.is_file():
            yield folder / name


def _identity(folder: Path) -> tuple[int, int]:
    """What is the same for a folder by whatever path it is reached."""
    status = folder.stat()
    return status.st_dev, status.st_ino


def files_needed(
    project: Path, *, solutions: bool, skip: Path
) -> tuple[list[Path], list[Path]]:
    """What a copy of a project needs, and what it would need from outside the project.

    The first list is relative to the project. It has the folders notebooks, params and
    data, and whatever else a parameters file or a notebook names by its path.
    """
    files: list[Path] = []
    for name in _FOLDERS:
        files += files_under(project / name, [skip])
    named = []
    for path in files:
        if path.suffix == ".ipynb":
            named += _named_by_notebook(path, solutions)
        elif path.suffix == ".yaml":
            named += _named_as_data(path, project)

    outside = []
    for path in sorted({Path(os.path.abspath(path)) for path in named}):
        if not path.exists() or project.is_relative_to(path):
            continue
        if not path.is_relative_to(project):
            outside.append(path)
        elif path.is_dir():
            files += files_under(path, [skip])
        else:
            files.append(path)
    return sorted({path.relative_to(project) for path in files}), outside


def _named_by_notebook(path: Path, solutions: bool) -> list[Path]:
    """The paths that begin with ../ in a notebook's code."""
    try:
        cells = Notebook(path).content["cells"]
    except UserError:
        return []
    named = []
    for cell in cells:
        is_wanted = solutions or "solution" not in tags_of(cell)
        if is_wanted and cell["cell_type"] == "code":
            named += _UPWARD_PATH.findall(source_of(cell))
    return [path.parent / name for name in named]


def _named_as_data(path: Path, project: Path) -> list[Path]:
    """The values of `data` in a parameters file or a sweep's file."""
    try:
        content = read_mapping(path)
    except UserError:
        return []
    names: list[object] = []
    for section in content, content.get("set"), content.get("grid"):
        if isinstance(section, dict):
            value = section.get("data")
            names += value if isinstance(value, list) else [value]
    return [
        Path(locate_data({"data": name}, path.parent, project)["data"])
        for name in names
        if isinstance(name, str)
    ]
