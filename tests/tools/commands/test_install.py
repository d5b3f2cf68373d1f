"""The package in clean environments, from the package index: `make test-install`."""

import json
import re
import subprocess
import sys
import tomllib

import pytest

from cases import ROOT

pytestmark = pytest.mark.install
shares_an_environment = pytest.mark.xdist_group("pinned environment")


def call(*words, cwd):
    command = list(map(str, words))
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def install(folder, constraints):
    """Install a wheel of the package in a new environment, and give its scripts."""
    call(sys.executable, "-m", "pip", "wheel", "--no-deps", ROOT, cwd=folder)
    call(sys.executable, "-m", "venv", "venv", cwd=folder)
    (wheel,) = folder.glob("*.whl")
    call("venv/bin/pip", "install", "--constraint", constraints, wheel, cwd=folder)
    return folder / "venv/bin"


def verdicts_by_chapter(folder):
    verdicts = {}
    for row in json.loads((folder / "build/report/ledger.json").read_bytes()):
        verdicts.setdefault(row["chapter"], set()).add(row["verdict"])
    return verdicts


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    return install(tmp_path_factory.mktemp("pinned"), ROOT / "constraints.txt")


@shares_an_environment
def test_the_wheel_builds_the_whole_report_in_an_empty_folder(scripts, tmp_path):
    call(scripts / "mlelab", "report", cwd=tmp_path)
    verdicts = verdicts_by_chapter(tmp_path)
    assert len(verdicts) == 13
    assert "mismatch" not in set.union(*verdicts.values())
    assert (tmp_path / "build/report/report.pdf").read_bytes().startswith(b"%PDF")


@shares_an_environment
def test_from_a_git_url_init_gives_a_copy_that_is_then_used(scripts, tmp_path):
    flags = ["--force-reinstall", "--no-deps"]
    call(scripts / "pip", "install", *flags, f"git+{ROOT.as_uri()}", cwd=tmp_path)
    call(scripts / "mlelab", "init", "mine", cwd=tmp_path)
    copy = tmp_path / "mine"
    assert (copy / "notebooks/audits/two_coins.py").exists()
    notebook = copy / "notebooks/13_two_coins.ipynb"
    edited = notebook.read_bytes().replace(b"# Two coins", b"# My own coins")
    notebook.write_bytes(edited)
    call(scripts / "mlelab", "report", "13", cwd=copy)
    assert b"My own coins" in (copy / "build/report/index.html").read_bytes()


def lowest_versions():
    """Each dependency, pinned to the least version that pyproject.toml allows."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pins = []
    for requirement in project["dependencies"]:
        bound = re.match(r"([\w-]+)[>=]=([\d.]+)", requirement)
        assert bound, f"{requirement} has no lower bound"
        pins.append(f"{bound[1]}=={bound[2]}")
    return pins


def test_chapters_build_with_the_lowest_versions_allowed(tmp_path):
    constraints = tmp_path / "lowest.txt"
    constraints.write_text("\n".join(lowest_versions()))
    scripts = install(tmp_path, constraints)

    done = call(scripts / "mlelab", "report", "01", "13", cwd=tmp_path)
    assert done.stderr == ""
    verdicts = verdicts_by_chapter(tmp_path)
    assert len(verdicts) == 2
    assert "mismatch" not in set.union(*verdicts.values())
    assert (tmp_path / "build/report/report.pdf").read_bytes().startswith(b"%PDF")
