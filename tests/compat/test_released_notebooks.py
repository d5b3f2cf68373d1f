"""The notebooks of each release, taken from git history, with today's package."""

import os

import pandas as pd
import pytest
import statsmodels.api as sm

from reading import pdf_text

pytestmark = [pytest.mark.slow, pytest.mark.full]


def test_they_build_into_a_folder_that_the_release_wrote(released):
    with_its_package = os.environ | {"PYTHONPATH": str(released.folder / "lib")}
    released.run("report", "09", "14", env=with_its_package)
    assert "At a glance" in released.html, "today's package ran, not the release's"
    rows_before = len(released.ledger)

    done = released.run("report")
    assert "mismatch" not in done.stderr
    assert "mismatch" not in {row["verdict"] for row in released.ledger}
    chapters = [row["chapter"][:2] for row in released.ledger]
    assert len(set(chapters)) == 13
    assert chapters.count("09") == rows_before
    printed = pdf_text(released.out / "report.pdf")
    assert "38 tables and figures" in printed
    assert "The centre of a Cauchy sample" in printed


def test_on_a_users_data_they_write_the_same_files(released):
    doses = pd.DataFrame({"x": range(1, 11), "y": [0, 0, 0, 1, 0, 1, 0, 1, 1, 1]})
    doses.to_csv(released.folder / "doses.csv", index=False)
    released.run("report", "01", "--data", "doses.csv", "--no-pdf", "--out", "mine")
    notebook = (released.folder / "notebooks/01_logistic_newton.ipynb").read_bytes()
    name = "table-1-1" if b"sections.answer" in notebook else "hw3-table-1"
    rows = pd.read_csv(released.folder / f"mine/tables/{name}.csv")
    theirs = sm.Logit(doses.y, sm.add_constant(doses.x)).fit(disp=0)
    assert rows.estimate.tolist() == pytest.approx(theirs.params.tolist(), abs=1e-5)


def test_their_sweep_gives_the_published_iterations(released):
    released.run("sweep", "params/sweeps/newton.yaml")
    rows = pd.read_csv(released.folder / "build/sweeps/newton/sweep.csv")
    assert len(rows) == 12
    assert "failed" not in set(rows.status)
    assert rows.iterations[:2].tolist() == [4, 13]
