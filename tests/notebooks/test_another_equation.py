"""Chapter 9 after a student has put another equation in place of exp(x) − 5."""

import numpy as np
import pytest

from notebook_runs import run_all, untouched

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("chapter 09")]


def run_with(curve, slope, **parameters):
    edits = [
        ("return np.exp(x) - 5", f"return {curve}"),
        ("def dg(x):\n    return np.exp(x)", f"def dg(x):\n    return {slope}"),
    ]
    return run_all("09", edits, **parameters)


@pytest.fixture(scope="module")
def square_root():
    return run_with("x**2 - 2", "2 * x")


def test_errors_are_measured_from_the_new_root(square_root):
    (table,) = [t for t in square_root.of_kind("table") if t["id"] == "root-errors"]
    _, guesses, errors, ratios, _ = np.array(table["values"], dtype=float).T
    measured = np.isfinite(errors)
    assert measured.sum() >= 4
    assert errors[measured] == pytest.approx(guesses[measured] - np.sqrt(2), abs=1e-12)
    # For this equation, the next error is exactly the squared error over 2x.
    assert ratios[:4] == pytest.approx(1 / (2 * guesses[:4]))


def test_the_tangents_are_those_of_the_new_curve(square_root):
    drawing = square_root.figure("lab11-tangents")
    assert drawing != untouched("09").figure("lab11-tangents")
    assert "3.5, 2.0357, 1.5091 and 1.4172" in square_root.text


def test_no_sentence_about_the_old_equation_is_left(square_root):
    assert square_root.of_kind("finding", "correction", "erratum", "prose") == []
    assert not any(box["answers"] for box in square_root.of_kind("answers"))
    assert not any(each["notice"] for each in square_root.of_kind("figure", "table"))
    assert square_root.of_kind("disagreement") == []


@pytest.mark.parametrize("root_start", [3.5, 0])
def test_an_equation_with_no_root_runs_to_the_end(root_start):
    run = run_with("x**2 + 1", "2 * x", root_start=root_start)
    assert run.of_kind("ledger")
    assert not any(box["answers"] for box in run.of_kind("answers"))
