"""The examples in the manual's pages about the library print what they say."""

import doctest

import pytest

from cases import ROOT


@pytest.mark.parametrize("page", ["library.md", "statuses.md"])
def test_the_examples(page):
    results = doctest.testfile(
        str(ROOT / "docs" / page),
        module_relative=False,
        optionflags=doctest.NORMALIZE_WHITESPACE,
        encoding="utf-8",
    )
    assert results.attempted > 0
    assert results.failed == 0
