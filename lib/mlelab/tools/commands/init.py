"""`mlelab init`: copy a project's notebooks, with all that they need, to a folder."""

import json
import os
from pathlib import Path

from mlelab.tools.common.errors import UserError
from mlelab.tools.common.locations import locate, overlooked_notebooks, shipped
from mlelab.tools.project.catalogue import Notebook, tags_of
from mlelab.tools.project.files import files_needed
from mlelab.tools.running.output import require_room

# What Jupyter's exporters and editors leave beside a notebook, under its name.
_COPIES_OF_A_NOTEBOOK = (".html", ".pdf", ".md", ".py", ".tex", ".ipynb~", ".ipynb.bak")


def init(folder: Path, *, student: bool = False) -> None:
    """Copy the files that `folder` lacks. Those that it has are never replaced."""
    project = _project_to_copy(folder)
    names, outside = files_needed(project, solutions=not student, skip=folder)
    exports = _exports_with_solutions(project, names) if student else []
    names = [name for name in names if name not in exports]
    missing = [name for name in names if not os.path.lexists(folder / name)]

    # Everything is read first, so that a fault leaves no partial copy.
    contents = {}
    for name in missing:
        require_room(folder, str(name))
        if student and name.suffix == ".ipynb":
            contents[name] = _without_solutions(project / name)
        else:
            contents[name] = (project / name).read_bytes()
    for name, content in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    (folder / "params").mkdir(exist_ok=True)  # even if empty, it marks a project

    origin = "mlelab's own chapters" if project == shipped() else project
    summary = f"Copied {len(missing)} files from {origin} to {folder}"
    if kept := len(names) - len(missing):
        summary += f" and left {kept} existing files as they were"
    print(f"{summary}. Run `mlelab report` in that folder.")
    if note := overlooked_notebooks():
        print(note)
    for path in outside:
        print(f"{path} is outside the project, and was not copied.")
    for name in exports:
        print(f"{name} was not copied, since it may show its notebook's solutions.")
    if student:
        _warn_of_solutions(folder)


def _project_to_copy(folder: Path) -> Path:
    """The current project. One that is empty, or is `folder`, gets mlelab's own."""
    project = locate()
    is_empty = not any((project / "notebooks").glob("*.ipynb"))
    if is_empty or project.resolve() == folder.resolve():
        return shipped()
    return project


def _without_solutions(path: Path) -> bytes:
    """A notebook without its solutions, and without outputs, which may show them."""
    content = Notebook(path).content
    cells = [cell for cell in content["cells"] if "solution" not in tags_of(cell)]
    for cell in cells:
        if cell["cell_type"] == "code":
            cell["outputs"] = []
            cell["execution_count"] = None
    content["cells"] = cells
    content.get("metadata", {}).pop("widgets", None)  # saved widgets hold outputs too
    return json.dumps(content, indent=1, ensure_ascii=False).encode() + b"\n"


def _has_solutions(path: Path) -> bool:
    try:
        cells = Notebook(path).content["cells"]
    except (UserError, OSError):
        return False
    return any("solution" in tags_of(cell) for cell in cells)


def _exports_with_solutions(project: Path, names: list[Path]) -> list[Path]:
    """Those of the files that look like exports of a notebook that has solutions."""
    exports = []
    for name in names:
        if name.suffix == ".ipynb" and _has_solutions(project / name):
            exports += [
                name.with_name(name.stem + end) for end in _COPIES_OF_A_NOTEBOOK
            ]
    return [name for name in exports if name in names]


def _warn_of_solutions(folder: Path) -> None:
    """Name the notebooks in a students' copy, checkpoints too, that have solutions."""
    notebooks = folder / "notebooks"
    solved = [path for path in notebooks.rglob("*.ipynb") if _has_solutions(path)]
    if solved:
        names = sorted(path.relative_to(notebooks).as_posix() for path in solved)
        print(
            "These were there already, and still have their solutions: "
            f"{', '.join(names)}. Use an empty folder for a copy to hand out."
        )
