"""An output folder is replaced whole or not at all, and only where it is ours."""

import errno
from pathlib import Path

import pytest

from mlelab.tools.common.errors import UserError
from mlelab.tools.running.output import Output


def contents(folder):
    found = {}
    for path in folder.rglob("*"):
        if path.is_file() and ".mlelab" not in path.parts:
            found[path.relative_to(folder).as_posix()] = path.read_bytes()
    return found


@pytest.mark.parametrize("keeps_pdf", [True, False], ids=["replaced", "removed"])
def test_a_pdf_that_a_viewer_holds_leaves_the_old_report_whole(
    tmp_path, monkeypatch, keeps_pdf
):
    old_names = ["index.html", "tables/gone.csv", "report.pdf", "ledger.json"]
    new_names = ["index.html", "notebooks/grid/a.ipynb", "report.pdf", "ledger.json"]
    if not keeps_pdf:
        new_names.remove("report.pdf")
    old = dict.fromkeys(old_names, b"old")
    new = dict.fromkeys(new_names, b"new")
    Output(tmp_path).publish("first", old)

    def as_on_windows(action):
        def guarded(*paths, **options):
            if tmp_path / "report.pdf" in paths:
                raise PermissionError(errno.EACCES, "It is used by another process")
            return action(*paths, **options)

        return guarded

    with monkeypatch.context() as patch:
        for name in "replace", "unlink":
            patch.setattr(Path, name, as_on_windows(getattr(Path, name)))
        with pytest.raises(UserError, match=r"report\.pdf is open in another program"):
            Output(tmp_path).publish("second", new)
    assert contents(tmp_path) == old
    assert not Output(tmp_path).is_current("second")
    Output(tmp_path).publish("second", new)
    assert contents(tmp_path) == new


def test_the_users_files_are_never_harmed(project):
    project.add("01_a", "1")
    project.add("02_b", "2")
    mine = project.write("build/report/index.html", "mine")
    assert "not written by mlelab" in project.run("report", ok=False).stderr
    mine = mine.rename(project.out / "notes.html")
    project.run("report", "--no-pdf")

    edited = project.write("build/report/notebooks/02_b.ipynb", "edited")
    assert "has been edited" in project.run("report", "--force", ok=False).stderr
    project.run("report", "01", "--no-pdf")
    over_the_sources = project.run("report", "--out", ".", ok=False)
    assert "not written by mlelab" in over_the_sources.stderr
    assert mine.read_text() == "mine"
    assert edited.read_text() == "edited"
