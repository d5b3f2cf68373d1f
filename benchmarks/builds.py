"""Time the build beside Jupyter's own tools, and beside earlier releases."""

import compileall
import os
import subprocess
import sys
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import release
from timing import compare, header, interleaved, row, target

ROOT = Path(__file__).parent.parent
SWEEP = """notebook: 01_logistic_newton
grid:
  start: [[0, 0], [1, 1], [2, 2], [-1, 2], [0.5, 0], [0, 1], [1, 0], [-1, -1]]
  step: [1, 0.9, 0.8, 0.7, 0.5]
"""


def call(*words, root=ROOT, **variables):
    """Run a module in a project's folder, with that project's own package."""
    variables["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    variables["PYTHONPATH"] = str(root / "lib")
    command = [sys.executable, "-m", *map(str, words)]
    env = os.environ | variables
    subprocess.run(command, cwd=root, env=env, check=True, capture_output=True)


def with_stock_tools(scratch):
    """Run and convert each chapter in turn, leaving out its grid as the build can."""
    for notebook in sorted(ROOT.glob("notebooks/*.ipynb")):
        params = ROOT / "params" / f"{notebook.stem}.yaml"
        executed = Path(scratch, notebook.name)
        flags = ["--cwd", notebook.parent, "-f", params]
        call("papermill", notebook, executed, *flags, MLELAB_BUILD="1")
        call("nbconvert", "--to", "html", executed)


def builds(repeats):
    """A cold build beside papermill and nbconvert, and one with nothing to do."""
    with TemporaryDirectory() as scratch:
        report = partial(call, "mlelab", "report", "--out", Path(scratch, "out"))
        contenders = {
            "mlelab": partial(report, "--force", "--no-pdf", "--no-grids"),
            "papermill, then nbconvert": partial(with_stock_tools, scratch),
            "cold": partial(report, "--force"),
            "unchanged": report,
        }
        seconds = interleaved(contenders, repeats)
    cold = seconds.pop("cold")
    unchanged = seconds.pop("unchanged")
    share = unchanged / cold

    header("Case", "mlelab", "Peer", "Ratio", "Target")
    compare("Cold build of the HTML, without grids", seconds, 2)
    row("Cold build with the grids and the PDF", f"{cold:.3g} s", "", "", "about 30 s")
    row(
        "Build with nothing changed",
        f"{unchanged:.2g} s",
        "",
        f"{share:.1%} of the cold build",
        target("3%", share < 0.03),
    )


def children_cpu_seconds():
    times = os.times()
    return times.children_user + times.children_system


def beside(commit, words, repeats):
    """Our time for a command as a share of a release's, and both times as text.

    Each version runs its own notebooks with its own package, into an empty folder.
    """
    cpu = {}

    def run(root):
        before = children_cpu_seconds()
        with TemporaryDirectory() as out:
            call("mlelab", *words, "--out", out, root=root)
        cpu.setdefault(root, []).append(children_cpu_seconds() - before)

    with TemporaryDirectory() as name:
        old = Path(name)
        if not release.unpack(commit, old):
            sys.exit(f"Release {commit} is not in this copy's git history.")
        for root in ROOT, old:
            compileall.compile_dir(root / "lib", quiet=1)
        contenders = {root: partial(run, root) for root in (ROOT, old)}
        seconds = interleaved(contenders, repeats)
    texts = [f"{seconds[root]:.3g} s (CPU {median(cpu[root]):.3g} s)" for root in cpu]
    return seconds[ROOT] / seconds[old], texts


def beside_the_releases(repeats):
    """A sweep beside the first release's, and a cold report beside the second's."""
    if not (ROOT / ".git").exists():
        print("\nThis copy has no git history, so no release can be compared.")
        return
    header("Case", "Release", "Now", "Then", "Ratio", "Target")
    with TemporaryDirectory() as scratch:
        grid = Path(scratch, "grid.yaml")
        grid.write_text(SWEEP, encoding="utf-8")
        share, times = beside(release.FIRST, ["sweep", grid], repeats)
    ratio = f"{1 / share:.1f}x as fast"
    row("Sweep of 40 points", release.FIRST, *times, ratio, target("4x", share <= 0.25))

    share, times = beside(release.SECOND, ["report"], repeats)
    verdict = target("at most 0.75x", share <= 0.75)
    row("Cold report", release.SECOND, *times, f"{share:.2f}x as long", verdict)
