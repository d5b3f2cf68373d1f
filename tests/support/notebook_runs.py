"""Run a lesson's cells in this process, with edits. It is far quicker than a kernel."""

import contextlib
import io
import json
import os
import tempfile
import warnings
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from runpy import run_path
from unittest import mock

import pytest

from cases import ROOT
from mlelab.tools.common.outputs import MIME

COURSE = {"course", "exercise", "solution"}
NUMBERS = sorted(path.name[:2] for path in ROOT.glob("notebooks/[0-9]*.ipynb"))


def of_chapter(number, *values, marks=()):
    """A test's arguments. One worker gets all of a chapter, and so runs it once."""
    group = pytest.mark.xdist_group(f"chapter {number}")
    return pytest.param(number, *values, marks=[group, *marks])


every_chapter = pytest.mark.parametrize("number", [of_chapter(k) for k in NUMBERS])


@dataclass(frozen=True)
class Cell:
    source: str
    tags: frozenset
    is_code: bool
    collapsed: bool

    @property
    def label(self):
        return self.source.partition("\n")[0]


def path_of(number):
    return next(ROOT.glob(f"notebooks/{number}_*.ipynb"))


def cells_of(number):
    cells = []
    for cell in json.loads(path_of(number).read_bytes())["cells"]:
        metadata = cell["metadata"]
        cells.append(
            Cell(
                source="".join(cell["source"]),
                tags=frozenset(metadata.get("tags", [])),
                is_code=cell["cell_type"] == "code",
                collapsed=metadata.get("jupyter", {}).get("source_hidden", False),
            )
        )
    return cells


def code_of(number):
    return [cell for cell in cells_of(number) if cell.is_code]


@cache
def trials_of(number):
    """The edits, settings and wrong answers with which a chapter is tried."""
    return run_path(ROOT / f"tests/notebooks/chapters/chapter_{number}.py")


@dataclass
class Session:
    """The state of a notebook in which some cells have been run."""

    parameters: dict = field(default_factory=dict)
    """Injected after the parameters cell, as papermill does."""
    strict: bool = True
    """Whether a warning is an error."""
    variables: dict = field(default_factory=lambda: {"__name__": "__main__"})
    outputs: list = field(default_factory=list)
    complaints: str = ""
    """What was written to standard error."""

    def execute(self, source, variables=None):
        """Run some code, and return its outputs."""
        first = len(self.outputs)
        errors = io.StringIO()
        with (
            mock.patch("mlelab.tools.present.page._emit", self._keep),
            contextlib.redirect_stdout(io.StringIO()),
            contextlib.redirect_stderr(errors),
            warnings.catch_warnings(action="error" if self.strict else "ignore"),
        ):
            code = compile(source, source.partition("\n")[0], "exec")
            exec(code, self.variables if variables is None else variables)
        self.complaints += errors.getvalue()
        return self.outputs[first:]

    def _keep(self, forms, display_id=None):
        self.outputs.append(forms)

    def run(self, cells):
        """Run cells as the build does: without sliders, and leaving the grid to it."""
        with mock.patch.dict(os.environ, MLELAB_BUILD="1"):
            for cell in cells:
                if cell.is_code and "live" not in cell.tags:
                    self.execute(cell.source)
                if "parameters" in cell.tags:
                    self.variables |= {"given": list(self.parameters)} | self.parameters
        return self

    def of_kind(self, *kinds):
        contents = [output.get(MIME, {}) for output in self.outputs]
        return [content for content in contents if content.get("kind") in kinds]

    def figure(self, item):
        drawn = [each for each in self.outputs if each.get(MIME, {}).get("id") == item]
        return drawn[-1]["image/svg+xml"]

    @property
    def text(self):
        """The computed prose, captions and tables."""
        return "\n".join(output.get("text/markdown", "") for output in self.outputs)

    def claims(self, *verdicts):
        """The names of the claims that have one of these verdicts, or of all."""
        rows = self.of_kind("ledger")[-1]["rows"]
        return {
            row["name"] for row in rows if not verdicts or row["verdict"] in verdicts
        }


def run_all(number, edits=(), skip=(), **parameters):
    """Run a chapter, leaving out the cells that have a tag in `skip`.

    Each edit is a pair (old, new), for the one place in the lesson that has `old`, or
    else the one place in its claims file.
    """
    claims_file = Path(f"params/published/{path_of(number).stem}.yaml")
    claims = (ROOT / claims_file).read_text(encoding="utf-8")
    cells = code_of(number)
    for old, new in edits:
        places = [k for k, cell in enumerate(cells) if _editable(cell, old)]
        found = sum(cells[k].source.count(old) for k in places) or claims.count(old)
        assert found == 1, f"{old!r} must stand in just one place"
        for k in places:
            cells[k] = replace(cells[k], source=cells[k].source.replace(old, new))
        if not places:
            claims = claims.replace(old, new)
    with tempfile.TemporaryDirectory() as project, contextlib.chdir(project):
        Path("notebooks").mkdir()
        claims_file.parent.mkdir(parents=True)
        claims_file.write_text(claims, encoding="utf-8")
        session = Session(parameters, strict=not edits)
        return session.run(cell for cell in cells if cell.tags.isdisjoint(skip))


def _editable(cell, old):
    return old in cell.source and cell.tags.isdisjoint({"exercise", "solution"})


@cache
def untouched(number):
    """The chapter as it is shipped. Tests share this run, and must not change it."""
    return run_all(number)
