import json
import signal

import pandas as pd
import pytest

from cases import ROOT
from mlelab.tools.commands.sweep import _read
from reading import page


def test_a_sweep_runs_only_the_point_and_keeps_a_failure_as_a_row(project):
    project.copy("01")
    project.write("grid.yaml", "notebook: 01\ngrid:\n  start: [[0, 0], [1, 2, 3]]\n  step: [1, 0.5]\n")
    project.run("sweep", "grid.yaml")
    out = project.folder / "build/sweeps/grid"
    rows = pd.read_csv(out / "sweep.csv")
    assert rows.status.tolist() == ["converged", "converged", "failed", "failed"]
    assert rows.iterations[:2].tolist() == [4, 13]
    assert "one finite number for each" in rows.error[2]
    links = {
        link["href"] for link in page((out / "index.html").read_text(encoding="utf-8")).select(".heat a")
    }
    assert len(links) == 4
    for link in links:
        assert "bootstrap(" not in json.dumps(json.loads((out / link).read_bytes())["cells"])


def test_an_interrupted_sweep_resumes(project):
    project.add("01_a", "open('../log', 'a').write(str(k))", parameters="k = 0")
    project.write("grid.yaml", "notebook: 01_a\ngrid:\n  k: [1, 2, 3, 4]\n")
    running = project.start("sweep", "grid.yaml", "--jobs", "1")
    assert any(line.startswith("[2/4]") for line in running.stdout)
    running.send_signal(signal.SIGINT)
    running.communicate(timeout=60)
    project.run("sweep", "grid.yaml")
    log = (project.folder / "log").read_text()
    assert (log.count("1"), log.count("2"), set(log)) == (1, 1, set("1234"))


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ("stpe: [1]", "nearest valid name is 'step'"),
        ("step: []", "empty"),
        ("step: [fast]", "expected"),
        (f"seed: {list(range(200))}\n  step: {list(range(1, 200))}", "the limit is 10,000"),
    ],
)
def test_a_bad_grid_is_refused(project, grid, message):
    project.copy("01")
    project.write("grid.yaml", f"notebook: 1\ngrid:\n  {grid}\n")
    assert message in project.run("sweep", "grid.yaml", ok=False).stderr


@pytest.mark.parametrize("path", sorted(ROOT.glob("params/sweeps/*.yaml")), ids=lambda path: path.stem)
def test_the_shipped_sweeps_are_valid_and_run_single_points(path):
    assert {job.only_tag for job in _read(path, ROOT)[1]} == {"point"}


@pytest.mark.parametrize(("varied", "tag"), [("a", "point"), ("b", "point"), ("c", None)])
def test_a_parameter_that_the_point_only_mentions_needs_the_whole_chapter(project, varied, tag):
    project.add("01_a", ("dict(c=a)  # c\nglobals()['b']", "point"), parameters="a = 1\nb = 1\nc = 1")
    path = project.write("grid.yaml", f"notebook: 1\ngrid:\n  {varied}: [1]\n")
    assert _read(path, project.folder)[1][0].only_tag == tag
