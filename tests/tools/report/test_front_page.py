"""The front page's counts and index, and the ledger's table."""

import pytest

from pages import build, code, figure, said, table

pytestmark = pytest.mark.slow


def row(item, verdict, claim="A claim", label="", **more):
    cells = {"published": "1", "computed": "1.0", "note": "", "detail": "", "source": "hw3"}
    return cells | {"item": item, "verdict": verdict, "claim": claim, "label": label} | more


def ledger(rows, **more):
    return code("ledger()", said("", kind="ledger", rows=rows, bundled=True, **more), tags="course")


ROWS = [
    *(row("hw3-table-1", "reproduced", label=f"cell{k}x") for k in range(30)),
    row("hw3-table-2", "reproduced"),
    *(row("hw3-table-2", "corrected", f"Limit {k}", error="root-n") for k in range(3)),
    row("hw3-table-3", "reproduced", target=True),
    row("hw3-table-4", "input"),
    row("hw3-table-4", "nothing published"),
    row("hw3-figure-1", "redrawn"),
    row("ours", "mismatch"),
]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    tables = [table(f"hw3-table-{k}", k) for k in range(1, 5)]
    shown = code("show()", *tables, figure("hw3-figure-1", 1, "The paths."), table("ours", 5))
    first = ["# One", "## The step's size", shown]
    first.append(ledger(ROWS, source="hw3", problem="Problem 1", parts={"(a)": "The step's size"}))
    slips = [row("x", "corrected", error="root-n"), *(row("x", "corrected", label=k) for k in "ab")]
    return build(tmp_path_factory.mktemp("front"), first, ["# Two", ledger(slips)])


def test_items_and_distinct_errors_are_counted_and_not_cells(built):
    lines = built.soup.select("#ledger ~ .scroll")[0].select("tbody tr")
    assert {line.td.text: int(line.select("td")[1].text) for line in lines} == {
        "reproduced": 1,
        "redrawn": 1,
        "corrected": 1,
        "mismatch": 0,
        "target": 1,
        "nothing to check": 1,
    }
    for seen in built.text, built.printed:
        assert "5 of their tables and figures" in seen
        assert "2 distinct errors" in seen
        assert "Checks failed in this run: 1 in chapter 1." in seen


def test_the_front_page_has_a_picture_and_an_index(built):
    assert built.soup.select_one(".frontispiece img")["src"] == built.soup.select_one("figure img")["src"]
    index = built.soup.select_one("#index + details")
    assert index.find("a", string="The step’s size")["href"] == "#s1-the-step-s-size"
    assert index.find("a", string="Table\u00a01.2")["href"] == "#hw3-table-2"
    assert "Problem 1: chapter 1. One (a) The step’s size" in built.printed
    assert "Which method" not in built.text, "none of its chapters was built"


def test_a_part_without_its_heading_is_reported(tmp_path, capsys):
    build(tmp_path, ["# One", ledger(ROWS[:1], parts={"(b)": "Gone"})], pdf=False)
    assert "01_test, cell 2: part (b) is answered under “Gone”" in capsys.readouterr().err


def test_the_ledger_is_given_once_and_a_long_run_is_one_line(built):
    assert "Published claims" not in built.text
    assert len(built.soup.select(".run details:not([open]) tr")) == 30
    assert built.text.count("cell7x") == 1
    assert "cell7x" not in built.printed
    assert "30 values, from “cell0x” to “cell29x” reproduced" in built.printed
    assert len(built.ledger) == len(ROWS) + 3
    assert {tuple(entry) for entry in built.ledger} == {
        ("item", "chapter", "claim", "published", "computed", "verdict", "note")
    }


def test_a_target_is_marked_everywhere(built):
    assert [entry["item"] for entry in built.ledger if "Target" in entry["note"]] == ["hw3-table-3"]
    assert built.files["tables/ledger-1.csv"].count(b"Target") == 1
    for seen in built.text, built.printed:
        assert seen.count("reproduced target") == 1
