"""Text columns as indicators."""

import numpy as np
import pytest

from own_tables import LOGISTIC, estimate

Y = [0, 0, 0, 1, 0, 1, 0, 1, 1, 1, 0, 1]


def test_a_minus_comes_before_a_plus(read):
    data = read(LOGISTIC, {"grade": np.repeat(["-", "+", "++"], 4), "y": Y})
    assert list(data.X) == ["intercept", "grade: +", "grade: ++"]
    assert estimate(data) == pytest.approx([-np.log(3), np.log(3), np.log(9)])


def test_levels_keep_their_spelling_and_only_genotypes_their_case(read):
    genes = ["aa", "Aa", "AA"] * 4
    sites = ["York", "york", "Bath", "Bath"] * 3
    data = read(LOGISTIC, {"y": Y, "gene": genes, "site": sites})
    assert list(data.X) == ["intercept", "gene: Aa", "gene: aa", "site: York"]


def test_an_accent_is_one_letter_however_it_is_stored(read):
    sites = ["Orl\u00e9ans", "Orle\u0301ans", "Bath"] * 4
    data = read(LOGISTIC, {"y": Y, "site": sites})
    assert list(data.X) == ["intercept", "site: Orléans"]


@pytest.mark.parametrize(("rare", "is_reference"), [("Bth", True), ("Yrok", False)])
def test_a_level_on_one_row_of_thousands_is_a_doubt(read, rare, is_reference):
    sites = ["Leeds", "York"] * 1000
    sites[700] = rare
    (doubt,) = read(LOGISTIC, {"y": np.resize(Y, 2000), "site": sites}).doubts
    assert rare in doubt
    assert "row 701" in doubt
    assert ("compared with" in doubt) == is_reference


def test_a_row_that_stands_for_many_is_no_rare_level(read):
    table = {"y": [0, 1, 0, 1, 1], "site": list("bbcca"), "n": [300, 200, 90, 400, 70]}
    assert not read(LOGISTIC, table, counts="n").doubts
