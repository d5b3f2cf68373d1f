"""Chapter 11's run with the line of lab11's E-step that pasting into R loses."""

import pytest

from notebook_runs import untouched

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("chapter 11")]


def test_it_ends_at_least_squares_on_the_uncensored_rows():
    faulty = untouched("11").variables["faulty"]
    assert faulty.estimate == pytest.approx([1.955708782], abs=1e-6)
