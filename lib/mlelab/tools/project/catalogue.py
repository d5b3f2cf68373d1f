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


def source_of(cell: dict[str, Any]) -> str:
    return "".join(cell["source"])


def tags_of(cell: dict[str, Any]) -> list[str]:
    return list(cell["metadata"].get("tags", []))


@dataclass(frozen=True)
class Notebook:
    path: Path

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def project(self) -> Path:
        return self.path.parent.parent

    @property
    def params_file(self) -> Path:
        return self.project / "params" / f"{self.name}.yaml"

    @property
    def claims_file(self) -> Path:
        return self.project / "params" / "published" / f"{self.name}.yaml"

    @cached_property
    def content(self) -> dict[str, Any]:
        try:
            content: dict[str, Any] = json.loads(self.path.read_bytes())
            for cell in content["cells"]:
                source_of(cell), tags_of(cell), cell["cell_type"]
        except (ValueError, KeyError, TypeError) as error:
            raise UserError(f"{self.path.name} is not a readable notebook ({error})") from None
        return content

    def code(self, tag: str | None = None) -> str:
        cells = [cell for cell in self.content["cells"] if cell["cell_type"] == "code"]
        return "\n".join(source_of(cell) for cell in cells if tag is None or tag in tags_of(cell))

    def names_read(self, tag: str) -> set[str]:
        """The variables that the cells with this tag may read, directly or by a name in quotes."""
        code = self.code(tag)
        try:
            nodes = list(ast.walk(ast.parse(code)))
        except (SyntaxError, ValueError):  # IPython's own syntax, perhaps
            return set(re.findall(r"\w+", code))
        quoted = {
            node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)
        }
        return quoted | {node.id for node in nodes if isinstance(node, ast.Name)}

    @property
    def example(self) -> str | None:
        """The bundled data set that the chapter loads, and whose form a user's data must have."""
        call = re.search(r"""(?:chapter|inputs|lesson)\.load\(\s*["'](\w+)["']""", self.code())
        return call[1] if call else None


def find(project: Path, wanted: list[str]) -> list[Notebook]:
    """The chapters with these numbers or names; all of them if none is given."""
    notebooks = [Notebook(path) for path in sorted((project / "notebooks").glob("[!._]*.ipynb"))]
    if not notebooks:
        raise UserError(f"there are no notebooks in {project / 'notebooks'}")

    def matches(notebook: Notebook, word: str) -> bool:
        number = notebook.name.partition("_")[0]
        return Path(word).name.removesuffix(".ipynb") == notebook.name or word.lstrip("0") == number.lstrip(
            "0"
        )

    words = [word for entry in wanted for word in entry.split(",") if word]
    for word in words:
        if not any(matches(notebook, word) for notebook in notebooks):
            raise UserError(
                f"there is no chapter {word!r}; there are {', '.join(each.name for each in notebooks)}"
            )
    return [notebook for notebook in notebooks if not words or any(matches(notebook, word) for word in words)]
