"""Time `mlelab fit` on small files, beside a Python that imports pandas and SciPy."""

import compileall
import os
import subprocess
import sys
from statistics import median
from time import perf_counter

from mlelab.tools.common.locations import PACKAGE
from mlelab.tools.data.examples import EXAMPLES, FOLDER

TARGET = 2
IMPORTS = ["-c", "import pandas, scipy"]
"""SciPy loads its parts only when they are used, so this is the strictest yardstick."""


def seconds(arguments):
    """The wall-clock time and the CPU time of a new Python with these arguments."""
    before = os.times()
    began = perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    wall = perf_counter() - began
    after = os.times()
    user = after.children_user - before.children_user
    system = after.children_system - before.children_system
    return wall, user + system


def medians(pairs):
    walls, cpus = zip(*pairs)
    return median(walls), median(cpus)


def measure(model, path, repeats):
    """Print one row of the table."""
    ours = []
    imports = []
    for _ in range(repeats):
        ours.append(seconds(["-m", "mlelab", "fit", model, path]))
        imports.append(seconds(IMPORTS))
    our_wall, our_cpu = medians(ours)
    import_wall, import_cpu = medians(imports)
    ratio = our_wall / import_wall
    verdict = f"{ratio:.2f}x, missed" if ratio > TARGET else f"{ratio:.2f}x"
    cells = [model, f"{our_wall:.2f} s", f"{import_wall:.2f} s", verdict]
    print("|", " | ".join([*cells, f"{our_cpu / import_cpu:.2f}x"]), "|", flush=True)


def fit_command(repeats):
    compileall.compile_dir(PACKAGE, quiet=1)  # as an installed package is
    ratio = f"Ratio (target {TARGET}x)"
    print(f"\n| Model | `mlelab fit` | Importing pandas and SciPy | {ratio} | In CPU |")
    print("| --- " * 5 + "|")
    for name, example in EXAMPLES.items():
        measure(example.form.name, FOLDER / f"{example.file or name}.csv", repeats)
    measure("weibull-regression", FOLDER / "leukemia.csv", repeats)
