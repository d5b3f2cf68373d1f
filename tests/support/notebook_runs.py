"""Run a notebook's cells in this process, as Run All would, with edits. Far quicker than a kernel."""

import contextlib
import io
import json
import os
import tempfile
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from unittest import mock

from cases import ROOT
from mlelab.tools.common.outputs import MIME

UNCOUNTED = {"nothing published", "input"}


@dataclass
class Run:
    cells: list
    """Each code cell's source and tags."""
    variables: dict = field(default_factory=dict)
    outputs: list = field(default_factory=list)

    def execute(self, source, variables):
        first = len(self.outputs)
        with mock.patch("mlelab.tools.present.page._emit", self.outputs.append):
            exec(compile(source, source.partition("\n")[0], "exec"), variables)
        return self.outputs[first:]

    def of_kind(self, kind):
        return [output[MIME] for output in self.outputs if output.get(MIME, {}).get("kind") == kind]

    def figure(self, item):
        return next(each["image/svg+xml"] for each in self.outputs if each.get(MIME, {}).get("id") == item)

    @property
    def text(self):
        """The computed prose, captions and tables."""
        return "\n".join(output.get("text/markdown", "") for output in self.outputs)

    def claims(self, *verdicts):
        rows = [row for ledger in self.of_kind("ledger") for row in ledger["rows"]]
        return {row["name"] for row in rows if not verdicts or row["verdict"] in verdicts}


def path_of(number):
    return next(ROOT.glob(f"notebooks/{number}_*.ipynb"))


def run_all(number, edits=(), skip=(), **parameters):
    """`edits` are pairs (old, new), each for the one place in the lesson, or else the claims, that has it."""
    path = path_of(number)
    cells = [
        ["".join(cell["source"]), set(cell["metadata"].get("tags", []))]
        for cell in json.loads(path.read_bytes())["cells"]
        if cell["cell_type"] == "code"
    ]
    claims = [(ROOT / f"params/published/{path.stem}.yaml").read_text(encoding="utf-8"), set()]
    for old, new in edits:
        lesson = [cell for cell in cells if old in cell[0] and not cell[1] & {"exercise", "solution"}]
        places = lesson or [claims]
        assert sum(place[0].count(old) for place in places) == 1, f"{old!r} must stand in just one place"
        places[0][0] = places[0][0].replace(old, new)
    run = Run(cells, {"__name__": "__main__"})
    with contextlib.ExitStack() as stack:
        project = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        (project / "notebooks").mkdir()
        (project / "params/published").mkdir(parents=True)
        (project / f"params/published/{path.stem}.yaml").write_text(claims[0], encoding="utf-8")
        stack.enter_context(contextlib.chdir(project))
        stack.enter_context(mock.patch.dict(os.environ, MLELAB_BUILD="1"))
        stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
        stack.enter_context(warnings.catch_warnings(action="ignore" if edits else "error"))
        for source, tags in cells:
            if not tags & set(skip):
                run.execute(source, run.variables)
            if "parameters" in tags:
                run.variables |= parameters | {"given": list(parameters)}
    return run
