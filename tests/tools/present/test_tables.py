"""How a table's cells are written."""

import numpy as np
import pandas as pd
import pytest

from mlelab.tools.present.tables import describe


@pytest.mark.parametrize(
    ("values", "formats", "shown"),
    [
        ([0.012345, 12.5], {}, ["0.01235", "12.50000"]),
        ([1200, 3], ".2f", ["1,200", "3"]),
        ([-1e-9, np.nan], ".2f", ["0.00", "–"]),
        ([-2.5e120, np.inf], ".5f", ["−2.500e+120", "∞"]),
    ],
)
def test_a_column_shares_one_readable_format(values, formats, shown):
    table = describe(pd.DataFrame({"x": values}), formats)
    assert [row[0] for row in table["rows"]] == shown


def test_percentages_are_aligned_as_numbers():
    table = pd.DataFrame({"share": ["93.7%", "3.9%"], "words": ["5% or so", "all"]})
    assert describe(table, {})["numeric"] == [True, False]
