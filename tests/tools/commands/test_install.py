"""The package in a clean environment. These tests install from the package index: `make test-install`."""

import json
import subprocess
import sys

import pytest

from cases import ROOT

pytestmark = pytest.mark.install


def call(*words, cwd):
    return subprocess.run(
        list(map(str, words)), cwd=cwd, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    call(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT, cwd=folder)
    call(sys.executable, "-m", "venv", "venv", cwd=folder)
    call(
        "venv/bin/pip",
        "install",
        "--quiet",
        "-c",
        ROOT / "constraints.txt",
        *folder.glob("*.whl"),
        cwd=folder,
    )
    return folder / "venv/bin"


def test_the_wheel_builds_the_whole_report_in_an_empty_folder(scripts, tmp_path):
    call(scripts / "mlelab", "report", cwd=tmp_path)
    rows = json.loads((tmp_path / "build/report/ledger.json").read_bytes())
    assert len({row["chapter"] for row in rows}) == 13
    assert "mismatch" not in {row["verdict"] for row in rows}
    assert (tmp_path / "build/report/report.pdf").read_bytes().startswith(b"%PDF")


def test_from_a_git_url_init_gives_a_copy_that_is_then_used(scripts, tmp_path):
    call(
        scripts / "pip",
        "install",
        "--quiet",
        "--force-reinstall",
        "--no-deps",
        f"git+{ROOT.as_uri()}",
        cwd=tmp_path,
    )
    call(scripts / "mlelab", "init", "mine", cwd=tmp_path)
    notebook = tmp_path / "mine/notebooks/13_two_coins.ipynb"
    notebook.write_bytes(notebook.read_bytes().replace(b"# Two coins", b"# My own coins"))
    call(scripts / "mlelab", "report", "13", cwd=tmp_path / "mine")
    assert b"My own coins" in (tmp_path / "mine/build/report/index.html").read_bytes()
