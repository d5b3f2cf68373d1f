"""What Windows and macOS do differently, by mocks, and two builds that meet in one folder."""

import csv
import errno
import os
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from mlelab.tools.common.errors import UserError
from mlelab.tools.common.escaping import to_csv
from mlelab.tools.project.catalogue import find
from mlelab.tools.project.settings import job_for
from mlelab.tools.running import connection, kernel, lock, nursery
from mlelab.tools.running.output import Output


def pretend(monkeypatch, platform, *modules):
    for module in modules:
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform=platform))


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_a_notebook_runs_without_a_fork_though_its_kernel_cannot_be_signalled(project, monkeypatch, platform):
    pretend(monkeypatch, platform, kernel, nursery, connection)
    gone = Mock(side_effect=OSError(errno.EINVAL, "The parameter is incorrect"))
    monkeypatch.setattr(kernel, "os", SimpleNamespace(**{"kill" if platform == "win32" else "killpg": gone}))
    monkeypatch.setattr(kernel, "subprocess", Mock())
    project.add(
        "01_a", "import os, ipykernel\nos.getppid(), ipykernel.get_connection_info(unpack=True)['transport']"
    )
    job = job_for(find(project.folder, [])[0], {})
    output = kernel.Execution(job, 60, nursery.Nursery([job])).run()["cells"][1].outputs[0]
    assert output.data["text/plain"] == repr((os.getpid(), "tcp" if platform == "win32" else "ipc"))
    assert gone.call_count == 1
    assert kernel.subprocess.run.called == (platform == "win32")


def test_a_forked_kernel_shows_what_a_new_one_does(project):
    plot = "import matplotlib.pyplot as plt\nplt.plot([1, 2]);"
    project.add("01_a", plot, "import os, pandas\npandas.DataFrame([range(30)])", "os.system('echo hello');")
    job = job_for(find(project.folder, [])[0], {})
    parents = nursery.Nursery([job])
    forked, new = (kernel.Execution(job, 60, each).run()["cells"] for each in (parents, None))
    parents.close()
    assert "image/png" in forked[1].outputs[0].data
    assert forked[:3] == new[:3]


@pytest.mark.parametrize(("folder", "sockets"), [("a" * 80, True), ("é" * 80, False), ("a" * 100, False)])
def test_a_sockets_path_is_measured_in_bytes(monkeypatch, folder, sockets):
    pretend(monkeypatch, "darwin", connection)
    assert ("--transport=ipc" in connection.kernel_arguments(Path("/", folder))) == sockets


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and ".mlelab" not in path.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.mark.parametrize("pdf", [{"report.pdf": b"new"}, {}], ids=["replaced", "removed"])
def test_a_pdf_that_a_viewer_holds_leaves_the_old_report_whole(tmp_path, monkeypatch, pdf):
    old = {"index.html": b"old", "tables/gone.csv": b"old", "report.pdf": b"old", "ledger.json": b"old"}
    new = {"index.html": b"new", "notebooks/grid/a.ipynb": b"new", **pdf, "ledger.json": b"new"}
    Output(tmp_path).publish("first", old)

    def held(action):
        def guarded(*paths, **options):
            if tmp_path / "report.pdf" in paths:
                raise PermissionError(errno.EACCES, "The file is being used by another process")
            return action(*paths, **options)

        return guarded

    with monkeypatch.context() as windows:
        for name in "replace", "unlink":
            windows.setattr(Path, name, held(getattr(Path, name)))
        with pytest.raises(UserError, match=r"report\.pdf is open in another program.*close it"):
            Output(tmp_path).publish("second", new)
    assert contents(tmp_path) == old
    assert not Output(tmp_path).is_current("second")
    Output(tmp_path).publish("second", new)
    assert contents(tmp_path) == new


def test_a_console_that_lacks_a_letter_still_gets_its_message(project):
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert r"\u0141ukasz" in project.run("init", "Łukasz", env=env).stdout


def test_a_csv_export_tells_excel_its_encoding():
    content = to_csv([["σ", "=1+1"]]).encode()
    assert content.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader([content.decode("utf-8-sig")])) == [["σ", "'=1+1"]]


def test_the_lock_waits_on_windows_too(tmp_path, monkeypatch, capsys):
    pretend(monkeypatch, "win32", lock)
    locking = Mock(side_effect=[PermissionError(errno.EACCES, "locked")] * 2 + [None])
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    lock.hold(tmp_path / "lock", "waiting").close()
    assert (capsys.readouterr().out, locking.call_count) == ("waiting\n", 3)


@pytest.mark.parametrize("crash", [False, True])
def test_a_second_build_waits_for_the_first_however_that_ends(project, crash):
    project.add("01_a", "import os, time\nwhile not os.path.exists('../go'): time.sleep(0.05)")
    first = project.start("report", "--no-pdf")
    assert first.stdout.readline().startswith("Running 1 of 1")
    second = project.start("report", "--no-pdf")
    assert second.stdout.readline().startswith("Another build is writing to")
    if crash:
        first.kill()
    project.write("go", "")
    first.communicate(timeout=120)
    printed, errors = second.communicate(timeout=120)
    assert (second.returncode, errors) == (0, "")
    assert printed.startswith(f"Running {int(crash)} of 1")
    assert "Title of 01_a" in project.html
