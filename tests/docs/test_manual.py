"""The manual: its links lead somewhere, and it leaves out no status."""

import re

import pytest

from cases import ROOT
from mlelab import Status

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]


def prose_of(page):
    return re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"))


def anchors_of(page):
    """The ids that GitHub gives to a page's headings."""
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {
        re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in headings
    }


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!http)([^)\s]+)\)", prose_of(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors_of(target), link


def test_every_status_is_documented():
    text = (ROOT / "docs/statuses.md").read_text(encoding="utf-8")
    assert [status for status in Status if f"`{status}`" not in text] == []
