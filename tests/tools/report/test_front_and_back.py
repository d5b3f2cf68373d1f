"""The first page's counts, and the appendix with its index and ledgers."""

import re

import pytest

from mlelab.tools.report.templating import templates
from pages import audit, build, code, figure, table
from pages import ledger_row as row

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("front and back")]

ROWS = [
    *(row("hw3-table-1", "reproduced", label=f"cell{k}x") for k in range(30)),
    row("hw3-table-2", "reproduced"),
    *(row("hw3-table-2", "corrected", f"Limit {k}", error="root-n") for k in range(3)),
    row("hw3-table-3", "reproduced", target=True),
    row("hw3-table-4", "input"),
    row("hw3-table-5", "remeasured"),
    row("hw3-table-6", "consistent"),
    row("hw3-table-6", "differs"),
    row("hw3-figure-1", "redrawn"),
    row("hw3-figure-2", "nothing published"),
]
SLIPS = [
    row("x", "corrected", error="root-n"),
    row("x", "corrected", label="a"),
    row("x", "corrected", label="b"),
    row("x", "mismatch", "Another claim"),
]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    shown = [table(f"hw3-table-{k}", k, source=f"hw3, Table {k}") for k in range(1, 7)]
    shown += [figure(f"hw3-figure-{k}", k, source=f"hw3, Figure {k}") for k in (1, 2)]
    first = ["# One", code("show()", *shown, table("ours", 7)), audit(ROWS)]
    return build(tmp_path_factory.mktemp("front"), first, ["# Two", audit(SLIPS)])


def test_items_are_counted_in_groups_and_a_target_is_no_agreement(built):
    lines = built.soup.select("#ledger ~ .scroll")[0].select("tbody tr")
    assert {line.td.text: int(line.select("td")[1].text) for line in lines} == {
        "agree": 2,
        "corrected": 1,
        "differ": 1,
        "timings": 1,
        "nothing to check": 3,
    }


def test_values_errors_and_failures_are_counted(built):
    for seen in built.text, built.printed:
        assert "8 tables and figures" in seen
        assert "32 agree, 6 are corrected and 1 differ" in seen
        assert "2 distinct errors" in seen
        assert "(1 of these)" in seen, "one figure is never printed"
        assert "Checks failed in this run: 1 in chapter 2." in seen


def test_a_ledgers_minus_signs_are_true_and_its_hyphens_stay():
    signed = templates.filters["signed"]
    assert signed("-1.5e-07") == "−1.5e−07"
    assert signed("19 and the M-step") == "19 and the M-step"


def test_advice_links_only_to_chapters_that_were_built(built):
    assert "Which method" not in built.text


def test_the_index_gives_each_items_place_and_in_print_its_page(built):
    index = built.soup.select_one("#index + .scroll")
    assert index.find("a", string="Table\u00a01.2")["href"] == "#hw3-table-2"
    page = int(re.search(r"Table\s1\.2, page (\d+)", built.printed)[1])
    assert "(hw3, Table 2)" in built.sheets[page - 1].extract_text()


def test_ledgers_follow_the_last_chapter_and_show_every_value(built):
    ids = [element["id"] for element in built.soup.select("main [id]")]
    places = ["chapter-2", "audits", "audit-1", "ledger-1", "audit-2", "ledger-2"]
    assert [name for name in ids if name in places] == places
    for seen in built.text, built.printed:
        assert seen.count("cell7x") == 1


def test_ledger_json_keeps_its_fields(built):
    assert len(built.ledger) == len(ROWS) + len(SLIPS)
    fields = ("item", "chapter", "claim", "published", "computed", "verdict", "note")
    assert {tuple(entry) for entry in built.ledger} == {fields}


def test_the_key_explains_every_verdict(built):
    key = built.soup.select_one("#verdicts ~ .scroll").select("tbody td:first-child")
    assert {entry["verdict"] for entry in built.ledger} <= {cell.text for cell in key}


def test_a_target_is_marked_everywhere(built):
    marked = [entry["item"] for entry in built.ledger if "Target" in entry["note"]]
    assert marked == ["hw3-table-3"]
    assert built.files["tables/ledger-1.csv"].count(b"Target") == 1
    for seen in built.text, built.printed:
        assert seen.count("reproduced target") == 1
