"""Files of several blocks: what lies far below the sampled rows is read as above."""

import numpy as np
import pandas as pd
import pytest

from mlelab import DataError, read_table
from mlelab.tools.data.examples import FOLDER
from mlelab.tools.data.reading import indexing
from mlelab.tools.data.reading.reader import read_sheet

BUNDLED = sorted(FOLDER.glob("*.csv"))
ROWS = 700
USUAL = "".join(f"{k}.25\t{k % 2}\tsite {k % 3}\n" for k in range(ROWS))


@pytest.fixture
def read(tmp_path, monkeypatch):
    def saved_and_read(text, **options):
        (tmp_path / "table.txt").write_bytes(text.encode())
        monkeypatch.setattr(indexing, "BLOCK_BYTES", len(text) // 4)
        return read_sheet(tmp_path / "table.txt", **options)

    return saved_and_read


@pytest.mark.parametrize(
    ("row", "expected", "extra_lines"),
    [
        ("oops\t1\ta", ["oops", 1, "a"], 0),
        ("inf\tTrue\t7", ["inf", "True", 7], 0),
        ("−1,234.5\t 1 \t a ", [-1234.5, 1, "a"], 0),
        ("1,5\t1\ta", ["1,5", 1, "a"], 0),
        ("n/A\t-\t?", [None, None, None], 0),
        ("2\t1", [2, 1, None], 0),
        ("2\t1\ta\t\t", [2, 1, "a"], 0),
        ('2\t1\t5" nail', [2, 1, '5" nail'], 0),
        ('"2"\t1\t"a\tb\n""c"""', [2, 1, 'a\tb\n"c"'], 1),
        ("\n\t\t\n\xa0\n2\t1\ta", [2, 1, "a"], 3),
    ],
)
@pytest.mark.parametrize("after", ["", USUAL], ids=["last", "midway"])
def test_an_odd_row_keeps_the_lines_right(read, row, expected, extra_lines, after):
    sheet = read(f"Trial\n\nx\ty\tsite\n{USUAL}{row}\n{after}")
    odd = [None if pd.isna(value) else value for value in sheet.table.iloc[ROWS]]
    assert odd == expected
    assert sheet.table.x[:ROWS].tolist() == [k + 0.25 for k in range(ROWS)]
    assert len(sheet.table) == len(sheet.lines) == ROWS + 1 + after.count("\n")
    if after:
        assert sheet.lines[-1] == 3 + 2 * ROWS + 1 + extra_lines
    else:
        blank_lines_above = extra_lines if row.startswith("\n") else 0
        assert sheet.lines[-1] == 3 + ROWS + 1 + blank_lines_above


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1\t1\ta\tb", "line 702 has 4 cells"),
        ('1\t1\t"a', "quotation mark on line 702"),
    ],
)
def test_a_broken_row_is_named(read, row, message):
    with pytest.raises(DataError, match=message):
        read(f"x\ty\tsite\n{USUAL}{row}\n{USUAL}")


def test_the_last_row_can_settle_the_decimal_mark(read):
    doubtful = "x\ty\n" + "1,234\t1\n" * ROWS
    assert read(doubtful + "1,5\t1\n").table.x[0] == 1.234
    assert read(doubtful + "1.5\t1\n").table.x[0] == 1234
    assert read("x;y\n" + "1.234;0,5\n" * ROWS + "1,5;1\n").table.x[0] == 1234
    with pytest.raises(DataError, match="decimal mark or a thousands mark"):
        read(doubtful)


@pytest.mark.parametrize(("delimiter", "mark"), [(",", "."), (";", ","), ("  ", ".")])
@pytest.mark.parametrize("form", ["%.17g", "%.22f", "%.30f", "%.17e"])
def test_long_numbers_keep_their_digits(read, delimiter, mark, form):
    rng = np.random.default_rng(5)
    values = rng.normal(size=(ROWS, 2)) * 10.0 ** rng.integers(-6, 3, (ROWS, 2))
    cells = np.char.mod(form, values)
    label = f'"a{delimiter}b"'
    marked = np.char.replace(cells, ".", mark)
    lines = [delimiter.join([label, *row]) for row in marked]
    table = read("\n".join([delimiter.join("sxy"), *lines])).table
    found = table[["x", "y"]].to_numpy()
    np.testing.assert_array_max_ulp(found, cells.astype(float), maxulp=4)


@pytest.mark.parametrize("path", BUNDLED, ids=lambda path: path.stem)
def test_small_files_are_converted_exactly(path):
    lines = path.read_text().splitlines()[1:]
    exact = [list(map(float, line.split(","))) for line in lines]
    assert read_table(path).to_numpy().tolist() == exact


def test_a_level_is_kept_in_blocks_that_hold_no_word(read):
    table = read("y,grade\n" + "1,-\n" * ROWS + "0,+\n").table
    assert table.grade.tolist() == ["-"] * ROWS + ["+"]
