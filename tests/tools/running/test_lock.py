"""Two builds that meet in one folder."""

import errno
import sys
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from mlelab.tools.running import lock

WAIT_FOR_A_FILE = """import os, time
while not os.path.exists(os.path.join(os.pardir, 'go')):
    time.sleep(0.05)"""


def test_the_lock_waits_on_windows_too(tmp_path, monkeypatch, capsys):
    refusal = PermissionError(errno.EACCES, "locked")
    locking = Mock(side_effect=[refusal, refusal, None])
    msvcrt = SimpleNamespace(locking=locking, LK_NBLCK=2)
    monkeypatch.setattr(lock, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "msvcrt", msvcrt)
    lock.hold(tmp_path / "lock", "waiting").close()
    assert capsys.readouterr().out == "waiting\n"
    assert locking.call_count == 3


@pytest.mark.parametrize("crash", [False, True])
def test_a_second_build_waits_for_the_first_however_that_ends(project, crash):
    project.add("01_a", WAIT_FOR_A_FILE)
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
