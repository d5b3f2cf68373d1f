"""A user's text stays text in a spreadsheet."""

import csv

from mlelab.tools.common.escaping import to_csv


def test_a_csv_export_tells_excel_its_encoding_and_has_no_formulas():
    content = to_csv([["σ", "=1+1", "-1.5", -2]]).encode()
    assert content.startswith(b"\xef\xbb\xbf")
    (row,) = csv.reader([content.decode("utf-8-sig")])
    assert row == ["σ", "'=1+1", "-1.5", "-2"]
