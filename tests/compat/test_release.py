"""What users made with the last release, taken from git history, against today's package."""

import os
import shutil
from runpy import run_path

import pandas as pd
import pytest
import statsmodels.api as sm

from cases import ROOT
from projects import Project
from reading import pdf_text

RELEASE = run_path(ROOT / "benchmarks/release.py")
COMMIT = RELEASE["FIRST"]
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("release"))
    if not RELEASE["unpack"](COMMIT, project.folder):
        pytest.skip(f"commit {COMMIT} is not in this copy's git history")
    shutil.copy(project.folder / "docs/example/14_cauchy.ipynb", project.folder / "notebooks")
    return project


def test_its_notebooks_build_into_a_folder_that_it_wrote(released):
    released.run("report", "09", "14", env=os.environ | {"PYTHONPATH": str(released.folder / "lib")})
    assert not (released.out / ".mlelab/lock").exists(), "today's package ran in place of the release's"
    before = len(released.ledger)
    done = released.run("report")
    assert "mismatch" not in done.stderr
    assert "mismatch" not in {row["verdict"] for row in released.ledger}
    assert len({row["chapter"] for row in released.ledger}) == 13
    assert before == sum(row["chapter"].startswith("09") for row in released.ledger)
    assert "The centre of a Cauchy sample" in pdf_text(released.out / "report.pdf")


def test_its_notebook_on_a_users_data_writes_the_same_files(released):
    released.write("doses.csv", "x,y\n" + "".join(f"{x},{y}\n" for x, y in enumerate("0001010111", 1)))
    released.run("report", "01", "--data", "doses.csv", "--no-pdf", "--out", "mine")
    rows = pd.read_csv(released.folder / "mine/tables/hw3-table-1.csv")
    theirs = sm.Logit([int(y) for y in "0001010111"], sm.add_constant(range(1, 11))).fit(disp=0)
    assert rows.estimate.tolist() == pytest.approx(theirs.params, abs=1e-5)


def test_its_sweep_gives_the_published_iterations(released):
    released.run("sweep", "params/sweeps/newton.yaml")
    rows = pd.read_csv(released.folder / "build/sweeps/newton/sweep.csv")
    assert len(rows) == 12
    assert "failed" not in set(rows.status)
    assert rows.iterations[:2].tolist() == [4, 13]
