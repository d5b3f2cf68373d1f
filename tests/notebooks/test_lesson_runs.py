"""Each lesson as it is shipped: run whole, in part, out of order and again."""

import random
import re

import pytest

from mlelab.tools.common.outputs import MIME
from notebook_runs import (
    Session,
    cells_of,
    code_of,
    every_chapter,
    trials_of,
    untouched,
)

pytestmark = [pytest.mark.slow, every_chapter]


def test_run_all_agrees_with_the_library_and_the_source(number):
    run = untouched(number)
    assert run.claims("mismatch", "not applicable") == set()
    assert run.of_kind("left out", "disagreement") == []
    assert run.complaints == ""
    assert run.of_kind("agreement")
    assert "not checked" not in run.text
    assert re.findall(r"(?i).{,30}\b(?:nan|undefined)\b", run.text) == []


def test_each_answer_leads_to_a_heading(number):
    prose = "\n".join(cell.source for cell in cells_of(number) if not cell.is_code)
    headings = re.findall(r"(?m)^###? (.*)", prose)
    waiting, box = untouched(number).of_kind("answers")
    assert waiting["answers"] == []
    assert box["answers"]
    for answer in box["answers"]:
        assert re.match(r"\[\*\*(.*?)\.?\*\*\]", answer)[1] in headings


def test_links_to_figures_and_tables_show_their_numbers_in_jupyterlab(number):
    labels = {}
    for shown in untouched(number).of_kind("figure", "table", "grid"):
        word = "Figure" if shown["kind"] == "figure" else "Table"
        labels[shown["id"]] = f"{word} {int(number)}.{shown['number']}"
    text = "\n".join(cell.source for cell in cells_of(number))
    links = re.findall(r"\[((?:Figure|Table)[\s\d.]*)\]\(#([\w-]+)\)", text)
    assert links == [(labels.get(item), item) for _, item in links]


def is_needed_by_open_cells(cell):
    """Imports and an exercise's check are the collapsed cells that others may use."""
    return cell.label.startswith(("# Imports", "# The check"))


def test_open_cells_compute_and_collapsed_cells_only_display(number):
    cells = [cell for cell in code_of(number) if "live" not in cell.tags]
    opened = [c for c in cells if not c.collapsed or is_needed_by_open_cells(c)]
    session = Session().run(opened)

    # In any order, and each with only what the open cells made.
    collapsed = [cell for cell in cells if cell not in opened]
    random.Random(number).shuffle(collapsed)
    for cell in collapsed:
        outputs = session.execute(cell.source, dict(session.variables))
        kinds = [output.get(MIME, {}).get("kind") for output in outputs]
        assert len(kinds) - kinds.count("caption") == 1, cell.label
    main_figure = trials_of(number)["FIGURE_OF_THE_RUN"]
    assert session.figure(main_figure) == untouched(number).figure(main_figure)

    # A student runs the parameters again, and goes straight on to the runs.
    setting_up = [
        cell for cell in opened if re.search(r"Lesson\(|\.setting\(", cell.source)
    ]
    session.run(cell for cell in opened if cell not in setting_up)
    assert session.claims("mismatch", "not applicable") == set()
    assert session.of_kind("left out") == []


def test_checks_pass_the_solutions_and_explain_wrong_answers(number):
    run = untouched(number)
    wrong_answers = trials_of(number)["WRONG_ANSWERS"]
    starters = [cell for cell in code_of(number) if {"exercise", "show"} <= cell.tags]
    checks = [re.findall(r"(?m)^(check_\w+)\(", cell.source)[-1] for cell in starters]
    assert set(checks) == set(wrong_answers) != set()
    outcomes = [check["outcome"] for check in run.of_kind("check")]
    assert outcomes == ["not attempted", "right"] * len(checks)
    solutions = [cell.source for cell in code_of(number) if "solution" in cell.tags]
    for check, answers in wrong_answers.items():
        (solution,) = [source for source in solutions if f"{check}(" in source]
        for old, new, advice in answers:
            assert old in solution
            student = Session(strict=False)
            student.execute(solution.replace(old, new), dict(run.variables))
            (said,) = student.of_kind("check")
            assert said["outcome"] == "not yet", new
            assert advice in said["message"]
