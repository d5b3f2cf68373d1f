"""Time the reader beside `pandas.read_csv`, which is told the layout of each file."""

import csv
import tempfile
import tracemalloc
import warnings
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from statistics import median
from time import process_time

import numpy as np
import pandas as pd

from mlelab import read_table

ROWS = 20_000
"""These are repeated until the file is large enough."""
TIME_TARGET = 3
MEMORY_TARGET = 10


@cache
def table(contents):
    rng = np.random.default_rng(1)
    if contents == "integers":
        return pd.DataFrame(rng.integers(0, 10, (ROWS, 10))).add_prefix("x")
    if contents == "one digit":
        return pd.DataFrame({"x": rng.integers(0, 10, ROWS)})
    if contents == "wide":
        return pd.DataFrame(rng.normal(size=(2000, 1000)).round(6)).add_prefix("x")
    numbers = pd.DataFrame(rng.normal(size=(ROWS, 6))).add_prefix("x")
    if contents == "thousands":
        return (numbers * 1e6).map("{:,.2f}".format)
    if contents == "scattered text":
        return numbers.round(6).astype(str).mask(rng.random((ROWS, 6)) < 0.01, "lost")
    if contents == "17 digits":
        return numbers
    if contents == "numbers":
        return numbers.round(6)
    return numbers.round(4).assign(
        x0=numbers.x0.round(2).mask(rng.random(ROWS) < 0.05),
        site=rng.choice(["Orléans", "Leeds", "Graz", None], ROWS),
        smoker=rng.choice(["yes", "no"], ROWS),
    )


@dataclass
class File:
    """A kind of file."""

    contents: str
    sep: str = ","
    decimal: str = "."
    thousands: str | None = None
    encoding: str = "utf-8"
    style: dict = field(default_factory=dict)
    """Further keywords for `DataFrame.to_csv`."""
    above: str = ""
    below: str = ""
    row_names: bool = False

    def write(self, path, megabytes):
        style = {"lineterminator": "\n"} | self.style
        frame = table(self.contents)
        text = frame.to_csv(index=False, sep=self.sep, decimal=self.decimal, **style)
        header, *lines = text.splitlines(keepends=True)
        row_size = len(text.encode(self.encoding)) / len(lines)
        if self.row_names:
            row_size += len('"100000" ')
        count = int(megabytes * 1e6 / row_size)
        lines = (lines * (1 + count // len(lines)))[:count]
        if self.row_names:
            lines = [f'"{number}" {line}' for number, line in enumerate(lines, 1)]
        whole = "".join([self.above, header, *lines, self.below])
        path.write_bytes(whole.encode(self.encoding))

    def read_with_pandas(self, path):
        aligned = self.sep == " " and not self.row_names
        return pd.read_csv(
            path,
            sep=r"\s+" if aligned else self.sep,
            decimal=self.decimal,
            thousands=self.thousands,
            encoding=self.encoding,
            skiprows=self.above.count("\n") or None,
        )


WINDOWS = {"lineterminator": "\r\n"}
FROM_R = {"quoting": csv.QUOTE_NONNUMERIC, "na_rep": "NA"}
FILES = {
    "Numbers, 6 decimals": File("numbers"),
    "Numbers, 17 digits": File("17 digits"),
    "Small integers": File("integers"),
    "Text, yes/no and missing values": File("mixed", style={"na_rep": "NA"}),
    "Every field quoted": File("mixed", style={"quoting": csv.QUOTE_ALL}),
    "CRLF and a byte-order mark": File("mixed", encoding="utf-8-sig", style=WINDOWS),
    "Semicolons and decimal commas": File("mixed", sep=";", decimal=","),
    "Tabs": File("numbers", sep="\t"),
    "White space": File("numbers", sep=" "),
    "Titles and a note": File("numbers", above="Trial 3\n\n", below="Source: us\n"),
    "R's row names": File("mixed", sep=" ", style=FROM_R, row_names=True),
    "UTF-16": File("mixed", encoding="utf-16"),
    "Windows-1252": File("mixed", encoding="cp1252"),
    "An odd cell in the last row": File("numbers", below="1,2,oops,4,5,6\n"),
    "1,000 columns": File("wide"),
    "Text scattered among the numbers": File("scattered text"),
    "Thousands marks": File("thousands", thousands=","),
    "One column of single digits": File("one digit"),
}


def cpu_seconds(read, path):
    began = process_time()
    read(path)
    return process_time() - began


def peak_bytes(path):
    tracemalloc.start()
    read_table(path)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def against(ratio, target):
    return f"{ratio:.1f}x, missed" if ratio > target else f"{ratio:.1f}x"


def measure(path, name, megabytes, repeats):
    """Print one row of the table."""
    file = FILES[name]
    file.write(path, megabytes)
    our_times = []
    their_times = []
    for _ in range(repeats):
        our_times.append(cpu_seconds(read_table, path))
        their_times.append(cpu_seconds(file.read_with_pandas, path))
    ours = median(our_times)
    theirs = median(their_times)
    size = path.stat().st_size
    cells = [name, f"{size / 1e6:.0f} MB", f"{ours:.2f} s", f"{theirs:.2f} s"]
    cells.append(against(ours / theirs, TIME_TARGET))
    cells.append(against(peak_bytes(path) / size, MEMORY_TARGET))
    print("|", " | ".join(cells), "|", flush=True)


def reading(repeats):
    time = f"CPU time (target {TIME_TARGET}x)"
    memory = f"Peak over size (target {MEMORY_TARGET}x)"
    print(f"\n| File | Size | mlelab | pandas | {time} | {memory} |")
    print("| --- " * 6 + "|")
    quiet = warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning)
    with quiet, tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "table.csv")
        for name in FILES:
            measure(path, name, 18, repeats)
        for name in "Numbers, 6 decimals", "Text, yes/no and missing values":
            measure(path, name, 245, 1)  # just under the limit on a file's size
