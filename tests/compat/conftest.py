import shutil
from runpy import run_path

import pytest

from cases import ROOT
from projects import Project

HISTORY = run_path(ROOT / "benchmarks/release.py")
RELEASES = [HISTORY["FIRST"], HISTORY["SECOND"]]


@pytest.fixture(scope="session", params=RELEASES)
def released(request, tmp_path_factory):
    """A user's copy of a release, with the example chapter among its notebooks."""
    project = Project(tmp_path_factory.mktemp("release"))
    if not HISTORY["unpack"](request.param, project.folder):
        pytest.skip(f"commit {request.param} is not in this copy's git history")
    example = project.folder / "docs/example/14_cauchy.ipynb"
    shutil.copy(example, project.folder / "notebooks")
    return project
