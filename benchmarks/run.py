"""`make bench`: time each case beside its peers, and print the tables of docs/performance.md."""

import argparse
import compileall
import os
import platform
import subprocess
import sys
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter, sleep

import numpy as np

import mlelab
import release
from mlelab import models
from fit_command import fit_command
from reading import reading
from simulated import censored, logistic_data
from weibull_regression import weibull_regression

ROOT = Path(__file__).parent.parent


def interleaved(contenders, repeats):
    """Median seconds for each, taking turns so that a slow spell of the machine falls on all alike."""
    times = {name: [] for name in contenders}
    for _ in range(repeats):
        for name, run in contenders.items():
            sleep(0.5)  # lets the last contender's worker threads stop spinning
            began = perf_counter()
            run()
            times[name].append(perf_counter() - began)
    return {name: median(values) for name, values in times.items()}


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def header(*names):
    print()
    row(*names)
    row(*["---"] * len(names))


def compare(name, seconds, target):
    ours = seconds.pop("mlelab")
    ratio = min(seconds.values()) / ours
    peers = ", ".join(f"{peer} {time:.3g} s" for peer, time in seconds.items())
    row(name, f"{ours:.3g} s", peers, f"{ratio:.1f}x", f"{target}x{', missed' * (ratio < target)}")


def fits(repeats):
    from fits import CASES

    header("Case", "mlelab", "Peers", "Ratio to the fastest", "Target")
    for make in CASES:
        case = make()
        answer, within = case.ours()
        for name, peer in case.peers.items():
            if not (np.abs(peer() - answer) < within).all():
                sys.exit(f"{case.name}: {name} gives another answer, so their times cannot be compared")
        compare(case.name, interleaved({"mlelab": case.ours, **case.peers}, repeats), case.target)


def builds(repeats):
    def call(*words):
        subprocess.run(
            [sys.executable, "-m", *map(str, words)], cwd=ROOT, check=True, capture_output=True, env=env
        )

    def one_by_one():
        for notebook in sorted(ROOT.glob("notebooks/*.ipynb")):
            params, executed = ROOT / "params" / f"{notebook.stem}.yaml", Path(scratch, notebook.name)
            call("papermill", notebook, executed, "--cwd", notebook.parent, "-f", params)
            call("nbconvert", "--to", "html", executed)

    env = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "MLELAB_BUILD": "1",
    }
    with tempfile.TemporaryDirectory() as scratch:
        report = partial(call, "mlelab", "report", "--out", Path(scratch, "out"))
        contenders = {
            "mlelab": partial(report, "--force", "--no-pdf", "--no-grids"),
            "papermill, then nbconvert": one_by_one,
            "full": partial(report, "--force"),
            "unchanged": report,
        }
        seconds = interleaved(contenders, repeats)
    full, unchanged = seconds.pop("full"), seconds.pop("unchanged")
    header("Case", "mlelab", "Peer", "Ratio", "Target")
    compare("Cold build of the HTML, without grids", seconds, 2)
    row("Cold build with the grids and the PDF", f"{full:.3g} s", "", "", "about 60 s")
    row(
        "Build with nothing changed",
        f"{unchanged:.2g} s",
        "",
        f"{unchanged / full:.1%} of the cold build",
        "3%",
    )


SWEEP = """notebook: 01_logistic_newton
grid:
  start: [[0, 0], [1, 1], [2, 2], [-1, 2], [0.5, 0], [0, 1], [1, 0], [-1, -1]]
  step: [1, 0.9, 0.8, 0.7, 0.5]
"""


def beside_the_release(repeats):
    """Each version runs its own notebooks with its own package, into an empty folder."""

    def run(root, words):
        with tempfile.TemporaryDirectory() as out:
            command, before = [sys.executable, "-m", "mlelab", *words, "--out", out], os.times()
            env = os.environ | {"PYTHONPATH": str(root / "lib")}
            subprocess.run(command, cwd=root, env=env, check=True, capture_output=True)
            cpu.setdefault(root, []).append(sum(os.times()[2:4]) - sum(before[2:4]))

    with tempfile.TemporaryDirectory() as scratch:
        old, grid = Path(scratch, "release"), Path(scratch, "grid.yaml")
        if not release.unpack(old):
            print(f"\nRelease {release.COMMIT} is not in this copy's git history, so it cannot be compared.")
            return
        grid.write_text(SWEEP, encoding="utf-8")
        for root in ROOT, old:
            compileall.compile_dir(root / "lib", quiet=1)
        header("Case", "Now", f"Release {release.COMMIT}", "Ratio", "Target")
        for name, words in {"Sweep of 40 points": ["sweep", grid], "Cold report": ["report"]}.items():
            cpu = {}
            seconds = interleaved({root: partial(run, root, words) for root in (ROOT, old)}, repeats)
            times = [f"{seconds[root]:.3g} s (CPU {median(cpu[root]):.3g} s)" for root in seconds]
            ratio = seconds[ROOT] / seconds[old]
            if "sweep" in words:
                row(name, *times, f"{1 / ratio:.1f}x as fast", f"4x{', missed' * (ratio > 1 / 4)}")
            else:
                row(name, *times, f"{ratio:.2f}x as long", f"at most 1.3x{', missed' * (ratio > 1.3)}")


def peak_megabytes(run):
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def scaling(repeats):
    families = {
        "Logistic, 20 columns": (models.Logistic, logistic_data),
        "Gamma, one cut-off": (models.Gamma, partial(censored, "gamma", own_limits=False)),
        "Gamma, own limits": (models.Gamma, partial(censored, "gamma", own_limits=True)),
        "Weibull": (models.Weibull, partial(censored, "weibull", own_limits=True)),
    }
    header("Model", "1e6 rows", "1e7 rows", "Growth", "Extra memory at 1e7", "Size of the data")
    for name, (family, simulate) in families.items():
        data = {rows: simulate(rows) for rows in (10**6, 10**7)}
        runs = {
            rows: partial(lambda make, columns: mlelab.fit(make(*columns)), family, data[rows])
            for rows in data
        }
        small, large = interleaved(runs, repeats).values()
        size = sum(column.nbytes for column in data[10**7]) / 1e6
        row(
            name,
            f"{small:.3g} s",
            f"{large:.3g} s",
            f"{large / small:.1f}x",
            f"{peak_megabytes(runs[10**7]):.0f} MB",
            f"{size:.0f} MB",
        )
    header("Bootstrap of exponential lifetimes", "Peak memory", "A full table of resamples")
    for rows, resamples in (1000, 2000), (1000, 20_000), (100_000, 200), (100_000, 2000):
        model = models.Exponential(*censored("weibull", rows, own_limits=True))
        peak = peak_megabytes(partial(mlelab.bootstrap, model, resamples))
        row(
            f"{rows:,} rows, {resamples:,} resamples",
            f"{peak:.0f} MB",
            f"{rows * resamples * 8 / 1e6:,.0f} MB",
        )


if __name__ == "__main__":
    parts = {
        "fits": (fits, 5),
        "weibull-regression": (weibull_regression, 5),
        "scaling": (scaling, 3),
        "reading": (reading, 3),
        "start-up": (fit_command, 5),
        "builds": (builds, 3),
        "release": (beside_the_release, 3),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, help="run one part")
    parser.add_argument(
        "--repeats", type=int, help="runs of each contender (default: 5 for fits, otherwise 3)"
    )
    arguments = parser.parse_args()
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, NumPy {np.__version__}")
    for name, (part, repeats) in parts.items():
        if arguments.only in (None, name):
            part(arguments.repeats or repeats)
