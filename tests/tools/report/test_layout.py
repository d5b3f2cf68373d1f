"""What a cell's tags, and the kinds of its outputs, do to the report."""

import re

import pytest
from nbformat.v4 import new_output

from pages import audit, build, code, figure, ledger_row, said, table, text

pytestmark = pytest.mark.slow

WIDE = "total = " + " + ".join(["theta"] * 9) + "  # the end"
WHAT_WAS_READ = said(
    "", kind="data", name="mine.csv", summary="", markdown="Read **40** rows."
)
READ = code("load()", WHAT_WAS_READ)
MAP = table("map", 3, fills=[[None, "#aaccee"]], links=[[None, "grids/1.ipynb"]])
EMPTY_GRID = said("unfilled", kind="grid", id="grid", number=2)
ANALYSTS_PAGE = [table("fitted", 4, "The estimates."), figure("hw3-figure-1")]
SIX_STEPS = said("", kind="prose", markdown="It takes six steps.")
CHAPTER = [
    "# Lifetimes\n\nThe opening. See [Table 1.9](#hw3-table-1).",
    text("Hw3 sets this problem.", "course"),
    code(WIDE, tags="show"),
    code('# Table\nshow("hw3-table-1")', table("hw3-table-1"), collapsed=True),
    code("# Grid", EMPTY_GRID, tags="grid", collapsed=True),
    code("# Map", MAP, collapsed=True),
    code("answer()", *ANALYSTS_PAGE, tags="answer"),
    text("**Exercise 1.** Write the score.", "exercise"),
    code("# The check\nsecret_check = 1", tags="exercise", collapsed=True),
    code("def score(): ...", said("not attempted", kind="check"), tags="exercise show"),
    text("<details><summary>Solution</summary>\n\nDerive.\n\n</details>", "solution"),
    code("# Solution\nreturn 42", said("all right", kind="check"), tags="solution"),
    code("# Answer\nhidden_prose()", SIX_STEPS, tags="solution"),
    text("After the exercise.", "exercise"),
]
BOX = said("", kind="answers", answers=["[**(c) It.**](<#(c)-It>) It is 451."])
LESSON = [
    "# Bulbs",
    code("answer_box()", BOX, tags="course", collapsed=True),
    code("step: float = 1  # of Newton\ndata: str = None", tags="parameters show"),
    "## (c) It",
    code("compare()", said("The code agrees.", kind="agreement")),
    code("plot()", figure("paths", notice="All arrive.")),
    code("say()", said("", kind="finding", markdown="It is quick."), tags="course"),
    text("Halving helps here.", "course"),
    code("answers()", BOX, tags="course", collapsed=True),
]
AUTHORS_WORDS = ["It is 451.", "All arrive.", "It is quick."]


def test_exercises_solutions_and_maps(tmp_path):
    built = build(tmp_path, CHAPTER)
    (solution,) = built.soup.select("details.answer:not([open])")
    inside = "Derive. return 42 It takes six steps."
    assert " ".join(solution.text.split()) == f"Solution {inside}"
    assert "def score(): ..." in built.soup.select("details.code[open]")[1].text
    assert "def score(): ..." in built.printed
    assert "secret_check" in built.soup.select("details.code:not([open])")[-1].text
    unseen = "not attempted|all right|hidden_prose|secret_check|unfilled|The estimates"
    assert not re.search(unseen, built.text + built.printed)
    cell = built.soup.select_one("#map td[style='background: #aaccee']")
    assert (cell.text, cell.a["href"]) == ("12", "grids/1.ipynb")

    sheets = [" ".join(sheet.extract_text().split()) for sheet in built.sheets]
    page = int(re.search(r"Solution on page (\d+)", built.printed)[1])
    assert f"Exercise 1 {inside}" in sheets[page - 1]
    assert "Write the score" not in sheets[page - 1]
    assert len(WIDE) == 88
    assert any(WIDE in sheet.extract_text() for sheet in built.sheets), "it must fit"


def test_a_lesson_has_one_box_of_answers_and_no_word_of_a_passed_test(tmp_path):
    built = build(tmp_path, [*LESSON, audit([ledger_row("paths", "redrawn")])], step=2)
    (box,) = built.soup.select(".answers")
    assert box.a["href"] == f"#{box.find_next('h2')['id']}"
    for seen in built.text, built.printed:
        assert [seen.count(words) for words in AUTHORS_WORDS] == [1, 1, 1]
        assert "The code agrees" not in seen
    settings = built.soup.select_one("details.code[open] pre").text
    assert settings.strip() == "step = 2  # of Newton", "only the settings in force"
    assert "step = 2 # of Newton" in built.printed
    assert not built.soup.select(".as-written")


@pytest.mark.parametrize(
    ("last_cell", "reason"),
    [
        (code("x", said("", kind="left out", reason="s is new")), "since s is new"),
        (audit([ledger_row("paths", "mismatch")]), "since a check"),
    ],
)
def test_words_for_another_run_are_left_out_or_marked(tmp_path, last_cell, reason):
    built = build(tmp_path, [*LESSON, last_cell])
    for seen in built.text, built.printed:
        assert reason in seen
        assert [words for words in AUTHORS_WORDS if words in seen] == []
    assert built.soup.select_one(".as-written").text.strip() == "Halving helps here."
    assert built.soup.select("#paths img")


def test_on_own_data_the_answer_is_the_first_page(tmp_path):
    built = build(tmp_path, [*CHAPTER, READ], data="mine.csv")
    first = " ".join(built.sheets[0].extract_text().split())
    assert "Lifetimes Read 40 rows." in first
    assert "The estimates." in first
    assert "The opening" not in first
    blocks = [block.name for block in built.soup.select("main > *")]
    assert blocks[:5] == ["h1", "p", "figure", "figure", "h2"]
    of_the_course = "(?i)exercise|hw3|start here|regenerated|references"
    assert not re.search(of_the_course, built.text + built.printed)
    assert "hw3" not in re.sub(r"base64,[^\"]*", "", built.html).partition("<main>")[2]
    links = built.soup.select("main > p > a[href^='#']")
    assert [link["href"] for link in links] == ["#table-1-2"]
    assert "See Table 1.2" in built.text
    exported = {name for name in built.files if "tables/" in name}
    assert exported == {f"tables/table-1-{k}.csv" for k in "123"}


def test_a_lesson_that_stops_keeps_the_analysts_page(tmp_path):
    error = new_output("error", ename="ValueError", evalue="no", traceback=["Trace"])
    end = said("", kind="answer-end")
    load = code("load()", WHAT_WAS_READ, *ANALYSTS_PAGE, end, error)
    cells = ["# Lifetimes", code("x = 1"), load, "Never reached."]
    built = build(tmp_path, cells, pdf=False, stopped="Too *many*.", data="mine.csv")
    assert "The estimates." in built.text
    assert "stops here on these data. Too *many*." in built.text
    assert not re.search("Never reached|Trace", built.text)


def test_a_long_name_wraps_in_print(tmp_path):
    name = "temperature_at_the_last_inspection_c"
    header = ["parameter", *(f"column number {k}" for k in range(7))]
    rows = [[name, *["−1,234.5678"] * 7]]
    cells = {"header": header, "rows": rows, "values": rows, "numeric": [False] * 8}
    built = build(tmp_path, ["# One", code("x", table("wide", **cells))])
    lines = "\n".join(sheet.extract_text() for sheet in built.sheets).splitlines()
    assert not any(name in line.replace("\u200b", "") for line in lines)
    assert name in built.printed.replace(" ", "").replace("\u200b", "")


def test_an_earlier_notebook_gets_the_references_that_it_cites(tmp_path):
    words = "Do use Louis's formula, and Polyak–Juditsky averaging."
    cells = ["# One", code("Chapter('one', globals())"), words, READ]
    works = build(tmp_path, cells, pdf=False).soup.select("#references + ul > li")
    assert [work.text[:12] for work in works] == ["Louis (1982)", "Polyak and J"]
