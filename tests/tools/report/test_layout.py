"""What the tags of a notebook's cells do to the report."""

import re

import pytest

from pages import build, code, figure, said, table, text

pytestmark = pytest.mark.slow

WIDE = "total = " + " + ".join(["theta"] * 9) + "  # the end"
READ = code("load()", said("", kind="data", name="mine.csv", summary="", markdown="Read **40** rows."))
CHAPTER = [
    "# Lifetimes\n\nThe opening. See [Table](#hw3-table-1).",
    text("Hw3 sets this problem.", "course"),
    code(WIDE, tags="show"),
    code('# Table\nshow("hw3-table-1")', table("hw3-table-1"), collapsed=True),
    code("# Grid", said("unfilled", kind="grid", id="grid", number=2), tags="grid", collapsed=True),
    code(
        "# Map", table("map", 3, fills=[[None, "#aaccee"]], links=[[None, "grids/1.ipynb"]]), collapsed=True
    ),
    code("answer()", table("fitted", 4, "The estimates."), figure("hw3-figure-1"), tags="answer"),
    text("**Exercise 1.** Write the score.", "exercise"),
    code("# The check\nsecret_check = 1", tags="exercise", collapsed=True),
    code("def score(): ...", said("not attempted", kind="check"), tags="exercise show"),
    text("<details><summary>Solution</summary>\n\nDifferentiate.\n\n</details>", "solution"),
    code("# Solution\ndef score(): return 42", said("all right", kind="check"), tags="solution"),
    code("# Answer\nhidden_prose()", said("", kind="prose", markdown="It takes six steps."), tags="solution"),
    text("After the exercise.", "exercise"),
]


def test_exercises_solutions_and_maps(tmp_path):
    built = build(tmp_path, CHAPTER)
    (solution,) = built.soup.select("details.answer:not([open])")
    inside = "Solution Differentiate. def score(): return 42 It takes six steps."
    assert " ".join(solution.text.split()) == inside
    assert inside in built.printed
    assert "def score(): ..." in built.soup.select("details.code[open]")[1].text
    assert "def score(): ..." in built.printed
    assert "secret_check" in built.soup.select("details.code:not([open])")[-1].text
    for absent in "not attempted", "all right", "hidden_prose", "secret_check", "unfilled", "The estimates":
        assert absent not in built.text + built.printed
    assert built.soup.select_one("#map td[style='background: #aaccee'] a[href='grids/1.ipynb']").text == "12"
    assert len(WIDE) == 88
    assert any(WIDE in sheet.extract_text() for sheet in built.sheets), "88 columns fit on a line"


def test_on_own_data_the_answer_is_the_first_page(tmp_path):
    built = build(tmp_path, [*CHAPTER, READ], data="mine.csv")
    first = " ".join(built.sheets[0].extract_text().split())
    assert "Lifetimes Read 40 rows." in first
    assert "The estimates." in first
    assert "The opening" not in first
    blocks = [block.name for block in built.soup.select("main > *")]
    assert blocks[:5] == ["h1", "p", "figure", "figure", "h2"]
    assert not re.search("(?i)exercise|hw3|glance|regenerated|references", built.text + built.printed)
    assert "hw3" not in re.sub(r"base64,[^\"]*", "", built.html).partition("<main>")[2]
    assert [link["href"] for link in built.soup.select("main > p > a[href^='#']")] == ["#table-1-2"]
    assert "See Table 1.2" in built.text
    assert {name for name in built.files if "tables/" in name} == {f"tables/table-1-{k}.csv" for k in "123"}


def test_on_own_data_only_cited_works_are_listed(tmp_path):
    built = build(
        tmp_path, ["# One", "Do use Louis's formula, and Polyak–Juditsky averaging.", READ], pdf=False
    )
    assert [work.text[:12] for work in built.soup.select("#references + ul > li")] == [
        "Louis (1982)",
        "Polyak and J",
    ]
