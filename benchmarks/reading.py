"""Time the reader beside `pandas.read_csv`, which is told each file's layout, on files of unlike kinds."""

import tempfile
import tracemalloc
import warnings
from functools import cache, partial
from pathlib import Path
from statistics import median
from time import process_time

import numpy as np
import pandas as pd

from mlelab import read_table

ROWS = 20_000


@cache
def table(kind):
    rng = np.random.default_rng(1)
    if kind == "integers":
        return pd.DataFrame(rng.integers(0, 10, (ROWS, 10))).add_prefix("x")
    numbers = pd.DataFrame(rng.normal(size=(ROWS, 6))).add_prefix("x")
    if kind != "mixed":
        return numbers if kind == "17 digits" else numbers.round(6)
    return numbers.round(4).assign(
        x0=numbers.x0.round(2).mask(rng.random(ROWS) < 0.05),
        site=rng.choice(["Orléans", "Leeds", "Graz", None], ROWS),
        smoker=rng.choice(["yes", "no"], ROWS),
    )


# Each has a table, then how it is written and what pandas is told, where those differ from the defaults.
KINDS = {
    "Numbers, 6 decimals": ("numbers", {}, {}),
    "Numbers, 17 digits": ("17 digits", {}, {}),
    "Small integers": ("integers", {}, {}),
    "Text, yes/no and missing values": ("mixed", {"na_rep": "NA"}, {}),
    "Every field quoted": ("mixed", {"quoting": 1}, {}),
    "CRLF and a byte-order mark": ("mixed", {"lineterminator": "\r\n"}, {"encoding": "utf-8-sig"}),
    "Semicolons and decimal commas": ("mixed", {"sep": ";", "decimal": ","}, {"sep": ";", "decimal": ","}),
    "Tabs": ("numbers", {"sep": "\t"}, {"sep": "\t"}),
    "White space": ("numbers", {"sep": " "}, {"sep": r"\s+"}),
    "Titles and a note": ("numbers", {"above": "Trial 3\n\n", "below": "Source: us\n"}, {"skiprows": 2}),
    "R's row names": ("mixed", {"sep": " ", "quoting": 2, "na_rep": "NA", "named": True}, {"sep": " "}),
    "UTF-16": ("mixed", {}, {"encoding": "utf-16"}),
    "Windows-1252": ("mixed", {}, {"encoding": "cp1252"}),
    "An odd cell in the last row": ("numbers", {"below": "1,2,oops,4,5,6\n"}, {}),
}


def write(path, megabytes, frame, encoding, above="", below="", named=False, **style):
    head, *lines = frame.to_csv(index=False, **{"lineterminator": "\n"} | style).splitlines(keepends=True)
    size = len("".join(lines).encode(encoding)) + 9 * ROWS * named
    lines = (lines * int(megabytes * 1e6 / size + 1))[: int(ROWS * megabytes * 1e6 / size)]
    if named:
        lines = [f'"{k}" {line}' for k, line in enumerate(lines, 1)]
    path.write_bytes("".join([above, head, *lines, below]).encode(encoding))


def measure(path, name, megabytes, repeats):
    kind, style, told = KINDS[name]
    write(path, megabytes, table(kind), told.get("encoding", "utf-8"), **style)
    runs = {partial(read_table, path): [], partial(pd.read_csv, path, **told): []}
    for _ in range(repeats):
        for run, times in runs.items():
            began = process_time()
            run()
            times.append(process_time() - began)
    ours, theirs = map(median, runs.values())
    tracemalloc.start()
    read_table(path)
    size = path.stat().st_size
    peak = tracemalloc.get_traced_memory()[1] / size
    tracemalloc.stop()
    print(
        f"| {name} | {size / 1e6:.0f} MB | {ours:.2f} s | {theirs:.2f} s "
        f"| {ours / theirs:.1f}x{', missed' * (ours > 3 * theirs)} | {peak:.1f}x{', missed' * (peak > 10)} |",
        flush=True,
    )


def reading(repeats):
    print("\n| File | Size | mlelab | pandas | CPU time (target 3x) | Peak over size (target 10x) |")
    print("| --- " * 6 + "|")
    quiet = warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning)
    with quiet, tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "table.csv")
        for name in KINDS:
            measure(path, name, 18, repeats)
        for name in "Numbers, 6 decimals", "Text, yes/no and missing values":
            measure(path, name, 245, 1)
