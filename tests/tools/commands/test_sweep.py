"""`mlelab sweep`: what each point runs, failures, and carrying on after a stop."""

import signal

import pandas as pd
import pytest

from cases import ROOT
from mlelab.tools.commands.sweep import read_sweep
from mlelab.tools.common.errors import UserError
from reading import page

SHIPPED = sorted(ROOT.glob("params/sweeps/*.yaml"))


def test_a_sweep_runs_only_the_point_and_keeps_a_failure_as_a_row(project):
    project.copy("01")
    axes = "{start: [[0, 0], [1, 2, 3]], step: [1, 0.5]}"
    project.write("grid.yaml", f"notebook: 01\ngrid: {axes}")
    project.run("sweep", "grid.yaml")
    out = project.folder / "build/sweeps/grid"
    rows = pd.read_csv(out / "sweep.csv")
    assert rows.status.tolist() == ["converged", "converged", "failed", "failed"]
    assert rows.iterations[:2].tolist() == [4, 13]
    assert "one finite number for each" in rows.error[2]

    html = (out / "index.html").read_text(encoding="utf-8")
    links = {link["href"] for link in page(html).select(".heat a")}
    assert len(links) == 4
    for link in links:
        assert b"bootstrap(" not in (out / link).read_bytes()


def test_an_interrupted_sweep_resumes(project):
    project.add("01_a", "open('../log', 'a').write(str(k))", parameters="k = 0")
    project.write("grid.yaml", "notebook: 01_a\ngrid:\n  k: [1, 2, 3, 4]\n")
    running = project.start("sweep", "grid.yaml", "--jobs", "1")
    assert any(line.startswith("[2/4]") for line in running.stdout)
    running.send_signal(signal.SIGINT)
    running.communicate(timeout=60)
    project.run("sweep", "grid.yaml")
    log = (project.folder / "log").read_text()
    assert set(log) == set("1234")
    assert log.count("1") == log.count("2") == 1


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ("stpe: [1]", "nearest valid name is 'step'"),
        ("step: []", "empty"),
        ("step: [fast]", "expected"),
        (f"seed: {list(range(200))}\n  step: {list(range(1, 200))}", "limit is 10,000"),
    ],
    ids=["name", "empty", "type", "size"],
)
def test_a_bad_grid_is_refused(tmp_path, grid, message):
    path = tmp_path / "grid.yaml"
    path.write_text(f"notebook: 1\ngrid:\n  {grid}\n")
    with pytest.raises(UserError, match=message):
        read_sweep(path, ROOT)


@pytest.mark.parametrize("path", SHIPPED, ids=[path.stem for path in SHIPPED])
def test_the_shipped_sweeps_are_valid_and_run_single_points(path):
    _, jobs = read_sweep(path, ROOT)
    assert {job.only_tag for job in jobs} == {"point"}


@pytest.mark.parametrize(
    ("varied", "tag"), [("a", "point"), ("b", "point"), ("c", None)]
)
def test_a_parameter_that_the_point_only_mentions_needs_the_whole_chapter(
    project, varied, tag
):
    point = ("dict(c=a)  # c\nglobals()['b']", "point")
    project.add("01_a", point, parameters="a = 1\nb = 1\nc = 1")
    path = project.write("grid.yaml", f"notebook: 1\ngrid:\n  {varied}: [1]\n")
    _, (job,) = read_sweep(path, project.folder)
    assert job.only_tag == tag
