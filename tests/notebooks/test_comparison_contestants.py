"""Chapter 4's figure and tables follow the contestants that a student lists."""

import pytest

from notebook_runs import run_all

pytestmark = pytest.mark.slow
SMALL = {"budget": 100, "replicates": 3, "sizes": [1000], "repeats": 1}
NEWTON = '"Newton": newton,'


def table_of(run, item):
    (table,) = [shown for shown in run.of_kind("table") if shown["id"] == item]
    return table


def test_an_added_method_gets_a_row_and_a_curve():
    with_bfgs = NEWTON + ' "BFGS": {"method": "bfgs"},'
    run = run_all("04", [(NEWTON, with_bfgs)], **SMALL)
    costs = table_of(run, "race-costs")
    iterations = {row[0]: row[2] for row in costs["values"]}
    assert len(iterations) == 5
    assert iterations["Newton"] < iterations["BFGS"] < iterations["gradient descent"]
    assert "BFGS" in table_of(run, "race-starts")["header"]
    assert "BFGS" in run.figure("race")


def test_a_method_can_be_taken_out():
    run = run_all("04", [(NEWTON, "")], **SMALL)
    assert len(table_of(run, "race-costs")["rows"]) == 3
    assert "Newton" not in run.figure("race")
