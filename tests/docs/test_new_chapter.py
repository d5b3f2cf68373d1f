"""Follow docs/new-chapter.md, with the code and the commands that the page shows."""

import os
import re
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
from scipy import stats

from cases import ROOT
from mlelab.tools.common.outputs import MIME
from mlelab.tools.report.heat_map import outputs_of
from projects import printed_by
from reading import page, pdf_text

PAGE = (ROOT / "docs/new-chapter.md").read_text(encoding="utf-8")
BLOCK = re.compile(r"^```(\w+)\n(.*?)\n```$", re.MULTILINE | re.DOTALL)
TAGS = re.compile(r"(?:#|<!--) Tags: ([a-z, ]*[a-z])")
NEW_CELL = {
    "python": nbformat.v4.new_code_cell,
    "markdown": nbformat.v4.new_markdown_cell,
}

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("new chapter")]


class Reader:
    """Does what each block of the page says."""

    def __init__(self, folder):
        self.folder = folder
        self.notebook = nbformat.v4.new_notebook()

    def type_commands(self, commands):
        path = f"{os.path.dirname(sys.executable)}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            ["sh", "-ec", f"{commands}\npwd"],
            cwd=self.folder,
            env=os.environ | {"PATH": path},
            capture_output=True,
            text=True,
        )
        assert (done.returncode, done.stderr) == (0, "")
        self.folder /= done.stdout.splitlines()[-1]

    def add_cell(self, language, source):
        listed = TAGS.match(source)
        tags = listed[1].split(", ") if listed else []
        if "parameters" in tags:  # the page's one instruction in words
            code = [cell for cell in self.notebook.cells if cell.cell_type == "code"]
            for cell in code[:2]:
                cell.metadata.tags.append("point")
        self.notebook.cells.append(NEW_CELL[language](source, metadata={"tags": tags}))
        nbformat.write(self.notebook, self.folder / "notebooks/14_wind.ipynb")


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """The folder in which a reader has followed the whole page."""
    folder = tmp_path_factory.mktemp("teacher")
    reader = Reader(folder)
    for language, text in BLOCK.findall(PAGE):
        if language == "sh":
            reader.type_commands(text)
        elif language == "csv":
            (reader.folder / "notebooks/wind.csv").write_text(text)
        elif language in NEW_CELL:
            reader.add_cell(language, text)
    return folder


def executed(project):
    return nbformat.read(project / "build/report/notebooks/14_wind.ipynb", 4)


def check_outcomes(project):
    checks = outputs_of(executed(project), "check")
    return [output["data"][MIME]["outcome"] for output in checks]


def test_the_chapter_fits_the_teachers_own_table(home):
    speeds = pd.read_csv(home / "course/notebooks/wind.csv").speed
    shape, _, scale = stats.weibull_min.fit(speeds, floc=0)
    table = pd.read_csv(home / "course/build/report/tables/wind-estimate.csv")
    assert table.estimate.tolist() == pytest.approx([shape, scale], abs=1e-3)
    assert f"```text\n{printed_by(executed(home / 'course'))}\n```" in PAGE


def test_the_grid_is_the_one_that_the_page_shows(home):
    report = home / "course/build/report"
    rows = page((report / "index.html").read_text("utf-8")).select("#wind-grid tr")
    assert len(rows) == 4
    for row in rows:
        cells = [" ".join(cell.text.split()) for cell in row.select("th, td")]
        assert f"| {' | '.join(cells)} |" in PAGE
    assert len(list(report.glob("notebooks/grid/14_wind/*.ipynb"))) == 6


def test_only_the_teacher_has_the_solution(home):
    assert check_outcomes(home / "course") == ["not attempted", "right"]
    assert check_outcomes(home / "class") == ["not attempted"]
    assert "def solution" in pdf_text(home / "course/build/report/report.pdf")
    for path in (home / "class").rglob("*.*"):
        assert path.is_dir() or b"def solution" not in path.read_bytes()
