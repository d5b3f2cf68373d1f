"""Comparing a lesson's run with the library's."""

import pytest

from mlelab import Stop, fit, models
from mlelab.tools.present.agreement import compare

MODEL = models.Normal([1, 2, 3, 6])  # mean 3, variance 3.5
DOWNHILL = [3, 12]  # Newton's direction from here, so that halving finds no step


def run(name):
    loose = Stop(parameters=1, rule="any")
    options = {
        "quick": {"start": [0, 1], "method": "scoring"},
        "slow": {"start": [0, 1], "method": "scoring", "step": 0.3},
        "short": {"start": [0, 1], "method": "scoring", "step": 0.3, "stop": loose},
        "still": {"start": [0, 1], "method": lambda theta: theta},
        "stuck": {"start": DOWNHILL, "method": "newton", "step": "halving"},
        "still there": {"start": DOWNHILL, "method": lambda theta: theta},
        "plunging": {"start": DOWNHILL, "method": "newton", "max_iterations": 1},
    }
    return fit(MODEL, **options[name])


@pytest.mark.parametrize(
    ("ours", "library", "same_path", "verdict"),
    [
        ("quick", "quick", True, "agrees"),
        ("quick", "slow", True, "does not agree"),
        ("still", "quick", True, "does not agree"),
        ("plunging", "stuck", True, "does not agree"),
        ("still there", "stuck", True, "not checked"),
        ("quick", "slow", False, "agrees"),
        ("slow", "quick", False, "does not agree"),
        ("short", "quick", False, "does not agree"),
        ("quick", "short", False, "not checked"),
    ],
)
def test_verdicts(ours, library, same_path, verdict):
    faulty, sentence = compare(run(ours), run(library), 1e-3, same_path)
    assert verdict in sentence
    assert faulty == (verdict == "does not agree")
