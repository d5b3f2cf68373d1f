"""How kernels start and end, with Windows and macOS by mocks."""

import errno
import os
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from mlelab.tools.common.errors import UserError
from mlelab.tools.running.kernels import connection, processes

either_way = pytest.mark.parametrize("no_fork", ["", "1"], ids=["forked", "new"])


def pretend(monkeypatch, platform):
    for module in connection, processes:
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform=platform))


@pytest.mark.parametrize(
    ("platform", "transport"), [("win32", "tcp"), ("darwin", "ipc")]
)
def test_a_notebook_runs_unforked_though_its_kernel_cannot_be_signalled(
    project, monkeypatch, platform, transport
):
    pretend(monkeypatch, platform)
    gone = Mock(side_effect=OSError(errno.EINVAL, "The parameter is incorrect"))
    way_to_kill = "kill" if platform == "win32" else "killpg"
    monkeypatch.setattr(processes, "os", SimpleNamespace(**{way_to_kill: gone}))
    monkeypatch.setattr(processes.subprocess, "run", taskkill := Mock())
    details = "ipykernel.get_connection_info(unpack=True)"
    show = f"print(os.getppid(), {details}['transport'])"
    project.add("01_a", "import os, ipykernel", show)
    assert project.printed() == {"01_a": f"{os.getpid()} {transport}"}
    assert gone.called
    assert taskkill.called == (platform == "win32")


@pytest.mark.parametrize(
    ("folder", "fits"), [("a" * 80, True), ("é" * 80, False), ("a" * 100, False)]
)
def test_a_sockets_path_is_measured_in_bytes(monkeypatch, folder, fits):
    pretend(monkeypatch, "darwin")
    arguments = connection.kernel_arguments(Path("/", folder))
    assert ("--transport=ipc" in arguments) == fits


@either_way
def test_a_kernel_that_cannot_start_gives_its_own_error(project, monkeypatch, no_fork):
    project.write("broken/ipykernel.py", "raise ImportError('libzmq is missing')")
    monkeypatch.setenv("PYTHONPATH", str(project.folder / "broken"))
    monkeypatch.setenv("MLELAB_NO_FORK", no_fork)
    project.add("01_a", "1")
    with pytest.raises(UserError, match=r"ImportError: libzmq is missing$"):
        project.printed()


@pytest.mark.parametrize(
    ("ending", "blames_memory"),
    [("os.kill(os.getpid(), 9)", True), ("os.abort()", False), ("os._exit(3)", False)],
)
def test_memory_is_blamed_only_if_the_kernel_was_killed(project, ending, blames_memory):
    project.add("01_a", f"import os\n{ending}")
    with pytest.raises(UserError, match="the kernel died") as caught:
        project.printed()
    assert ("memory" in str(caught.value)) == blames_memory


@either_way
def test_a_kernel_exits_as_python_does(project, monkeypatch, no_fork):
    monkeypatch.setenv("MLELAB_NO_FORK", no_fork)
    project.write("notebooks/helper.py", "file = open('../unclosed', 'w')")
    farewell = "atexit.register(pathlib.Path('../farewell').write_text, 'said');"
    project.add(
        "01_a", "import atexit, helper, pathlib", farewell, "helper.file.write('kept');"
    )
    project.printed()
    assert (project.folder / "farewell").read_text() == "said"
    assert (project.folder / "unclosed").read_text() == "kept"


POOL = """import glob, os
from joblib import Parallel, delayed
Parallel(2)(delayed(abs)(number) for number in range(4))
semaphores = glob.glob(f"/dev/shm/sem.loky-{os.getpid()}-*")
open("../semaphores", "w").write(" ".join(semaphores));"""


@pytest.mark.parametrize("ending", ["pass", "os._exit(1)"])
def test_a_pool_of_processes_leaves_no_semaphores(project, ending):
    project.add("01_a", POOL, ending)
    project.run("report", "--no-pdf", ok=ending == "pass")
    semaphores = (project.folder / "semaphores").read_text().split()
    assert semaphores
    assert not any(map(os.path.exists, semaphores))
