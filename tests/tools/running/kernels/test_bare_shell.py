"""A point of a grid gives the same notebook in a bare shell as in a kernel."""

from dataclasses import replace

import pytest

from mlelab.tools.project.catalogue import find
from mlelab.tools.project.settings import job_for
from mlelab.tools.running.execution import Execution
from mlelab.tools.running.kernels.processes import KernelStarter

PLAIN = {
    "text": "import sys\nprint('a', end='')\nprint('b', file=sys.stderr)\nprint('é')",
    "values": "import numpy, pandas\ndisplay(numpy.nan)\npandas.DataFrame([range(30)])",
    "a figure": "import matplotlib.pyplot as plt\nplt.plot([1, 2]);",
    "silence": "1 + 1;",
    "a module": "import helper\nhelper.__name__, __name__",
}
NOT_PLAIN = {
    "an error": "print(1)\n1 / 0",
    "a magic": "%precision 2\n1 / 3",
    "an update": "display(1, display_id=True).update(2)",
    "clearing": "import IPython.display\nprint(1)\nIPython.display.clear_output()",
    "a file": "print(open('../log', 'a').write('.'))",
    "a descriptor": "import os\nos.write(1, b'unbuffered');",
}


def run_point(project, monkeypatch, code):
    """The run as the build makes it, whether that took a kernel, and a kernel's run."""
    project.write("notebooks/helper.py", "")
    project.add(
        "01_a", (code, "point"), ("", "point"), ("size", "point"), parameters="size = 1"
    )
    whole = job_for(find(project.folder, [])[0], {"size": 2})
    starter = KernelStarter(project.folder / "notebooks")
    kernels = []
    start = starter.start

    def counted_start(job, settings):
        kernels.append(job)
        return start(job, settings)

    monkeypatch.setattr(starter, "start", counted_start)
    try:
        point = Execution(replace(whole, only_tag="point"), 60, starter).run()
        took_a_kernel = bool(kernels)
        return point, took_a_kernel, Execution(whole, 60, starter).run()
    finally:
        starter.close()


@pytest.mark.parametrize("case", [*PLAIN, *NOT_PLAIN])
def test_a_point_shows_what_a_kernel_would(project, monkeypatch, case):
    code = (PLAIN | NOT_PLAIN)[case]
    point, took_a_kernel, whole = run_point(project, monkeypatch, code)
    assert took_a_kernel == (case in NOT_PLAIN)
    assert point.notebook["metadata"] == whole.notebook["metadata"]
    assert point.reason == whole.reason
    for ours, theirs in zip(
        point.notebook["cells"], whole.notebook["cells"][1:], strict=True
    ):
        assert ours | {"id": ""} == theirs | {"id": ""}


def test_an_attempt_that_gives_up_has_written_nothing(project, monkeypatch):
    run_point(project, monkeypatch, NOT_PLAIN["a file"])
    assert (project.folder / "log").read_text() == ".."  # the point, and the whole


def test_a_point_that_takes_too_long_is_stopped(project):
    project.add("01_a", ("import time\ntime.sleep(k)", "point"), parameters="k = 0")
    project.write("grid.yaml", "notebook: 1\ngrid: {k: [100]}")
    project.run("sweep", "grid.yaml", "--timeout", 1)
    assert "timed out" in (project.folder / "build/sweeps/grid/sweep.csv").read_text()
