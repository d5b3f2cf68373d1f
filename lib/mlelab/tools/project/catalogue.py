"""The chapters of a project: every notebook in its notebooks folder."""

import ast
import json
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from mlelab.tools.common.errors import UserError

COURSE_TAGS = ("course", "exercise", "solution")
"""Cells that are about the course, and have no place in a report on a user's data."""

# Notebooks of earlier releases call the object `chapter` or `inputs`.
_LOAD_CALL = re.compile(r"""(?:lesson|chapter|inputs)\.load\(\s*["'](\w+)["']""")


def source_of(cell: dict[str, Any]) -> str:
    """A cell's text, which a file may store as one string or as lines."""
    return "".join(cell["source"])


def tags_of(cell: dict[str, Any]) -> list[str]:
    return list(cell["metadata"].get("tags", []))


@dataclass(frozen=True)
class Notebook:
    """A notebook's file, in the notebooks folder of a project."""

    path: Path

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def project(self) -> Path:
        return self.path.parent.parent

    @property
    def params_file(self) -> Path:
        """The values that the build gives its parameters."""
        return self.project / "params" / f"{self.name}.yaml"

    @property
    def claims_file(self) -> Path:
        """The published numbers that its audit checks."""
        return self.project / "params" / "published" / f"{self.name}.yaml"

    @cached_property
    def content(self) -> dict[str, Any]:
        """The file's JSON, read once."""
        try:
            content: dict[str, Any] = json.loads(self.path.read_bytes())
            for cell in content["cells"]:  # meet any fault here, where it can be named
                source_of(cell)
                tags_of(cell)
                str(cell["cell_type"])
        except (ValueError, KeyError, TypeError) as error:
            message = f"{self.path.name} is not a readable notebook ({error})"
            raise UserError(message) from None
        return content

    def code(self, tag: str | None = None) -> str:
        """The text of all the code cells, or of those with a tag."""
        sources = []
        for cell in self.content["cells"]:
            if cell["cell_type"] == "code" and (tag is None or tag in tags_of(cell)):
                sources.append(source_of(cell))
        return "\n".join(sources)

    def names_read(self, tag: str) -> set[str]:
        """The variables that cells with a tag may read, directly or in quotes."""
        code = self.code(tag)
        try:
            tree = ast.parse(code)
        except (SyntaxError, ValueError):  # IPython's own syntax, perhaps
            return set(re.findall(r"\w+", code))
        names = set()
        for node in ast.walk(tree):
            match node:
                case ast.Name(id=name) | ast.Constant(value=str(name)):
                    names.add(name)
        return names

    @property
    def example(self) -> str | None:
        """The bundled data that it loads, whose form a user's data must have."""
        call = _LOAD_CALL.search(self.code())
        return call[1] if call else None

    def is_called(self, word: str) -> bool:
        """Whether a word is this chapter's name, its file or its number."""
        number = self.name.partition("_")[0]
        name = Path(word).name.removesuffix(".ipynb")
        return name == self.name or word.lstrip("0") == number.lstrip("0")


def find(project: Path, wanted: list[str]) -> list[Notebook]:
    """The chapters with these numbers or names, in order; all if none is given."""
    folder = project / "notebooks"
    notebooks = [Notebook(path) for path in sorted(folder.glob("[!._]*.ipynb"))]
    if not notebooks:
        raise UserError(f"there are no notebooks in {folder}")
    words = [word for word in ",".join(wanted).split(",") if word]
    if not words:
        return notebooks
    for word in words:
        if not any(notebook.is_called(word) for notebook in notebooks):
            names = ", ".join(notebook.name for notebook in notebooks)
            raise UserError(f"there is no chapter {word!r}; there are {names}")
    return [notebook for notebook in notebooks if any(map(notebook.is_called, words))]
