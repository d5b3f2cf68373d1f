"""The verdict that each kind of check gives."""

import pytest

from mlelab.tools.audit.verdicts import Evidence, verdict


@pytest.mark.parametrize(
    ("check", "published", "found", "expected"),
    [
        ("equal", "0.38380", Evidence(0.383795), "reproduced"),
        ("equal", "0.38380", Evidence(0.383794), "mismatch"),
        ("equal", "1.391297e-02", Evidence(0.01391299), "mismatch"),
        ("equal", "42", Evidence(43), "mismatch"),
        ("equal", "42", Evidence(float("nan")), "mismatch"),
        ("equal", "singular", Evidence("diverged"), "mismatch"),
        ("band", "5", Evidence(4, band=(3, 6)), "consistent"),
        ("band", "7", Evidence(4, band=(3, 6)), "mismatch"),
        ("timing", "0.02", Evidence(0.001), "remeasured"),
        ("erratum", "0.07", Evidence(1.75, replay=0.073), "corrected"),
        ("erratum", "0.09", Evidence(1.75, replay=0.073), "mismatch"),
        ("erratum", "1.75", Evidence(1.75, replay=1.75), "mismatch"),
        ("statement", "convex", Evidence("concave"), "corrected"),
        ("statement", "concave", Evidence("concave"), "mismatch"),
        ("differs", "145", Evidence(23), "differs"),
        ("differs", "23", Evidence(23), "reproduced"),
        ("figure", "figure", Evidence("redrawn", holds=False), "mismatch"),
    ],
)
def test_verdicts(check, published, found, expected):
    assert verdict(check, published, found) == expected
