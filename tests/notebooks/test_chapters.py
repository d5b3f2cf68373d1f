"""What must hold of every chapter: its shape, that its checks can fail, its exercises, and other data.

Each file in chapters/ gives one chapter's breaks and wrong answers.
"""

import json
import re
import runpy
from functools import cache

import pytest

import real_tables
from cases import ROOT
from notebook_runs import UNCOUNTED, path_of, run_all

SPECS = {
    path.stem[-2:]: runpy.run_path(path)
    for path in sorted(ROOT.glob("tests/notebooks/chapters/chapter_*.py"))
}
every_chapter = pytest.mark.parametrize("number", SPECS)
COURSE = {"course", "exercise", "solution"}


def cells_of(number):
    for cell in json.loads(path_of(number).read_bytes())["cells"]:
        hidden = cell["metadata"].get("jupyter", {}).get("source_hidden")
        yield cell["cell_type"], "".join(cell["source"]), set(cell["metadata"].get("tags", [])), hidden


@cache
def untouched(number):
    return run_all(number)


@every_chapter
def test_open_cells_hold_only_what_a_student_should_read(number):
    code = [cell[1:] for cell in cells_of(number) if cell[0] == "code"]
    assert [source for source, _, hidden in code if hidden and not re.match(r"# \w.{,85}\n", source)] == []
    opened = [(source, tags) for source, tags, hidden in code if not hidden]
    lines = [line for source, _ in opened for line in source.splitlines()]
    assert [
        line for line in lines if len(line) > 88 or re.search(r"claims\.|page\.|bundled\b(?! )", line)
    ] == []
    assert sum(source.count("\n") + 1 for source, tags in opened if "exercise" not in tags) <= 150
    assert any({"show", "point"} <= tags for _, tags in opened)
    solutions = [(source, hidden) for _, source, tags, hidden in cells_of(number) if "solution" in tags]
    assert [source for source, hidden in solutions if not hidden and not source.startswith("<details>")] == []


@pytest.mark.slow
@every_chapter
def test_run_all_agrees_with_the_library_and_the_source(number):
    run = untouched(number)
    assert run.claims("mismatch", "not applicable") == set()
    assert "not agree" not in run.text
    assert number == "04" or "This code agrees with the library's" in run.text


@pytest.mark.slow
@every_chapter
def test_every_claim_fails_under_some_break(number):
    spec, whole = SPECS[number], untouched(number)
    reached = set()
    for k, (name, edits) in enumerate(spec["ALGORITHM_BREAKS"].items()):
        broken = run_all(number, edits, skip=["solution"] * (k == 0))  # as in a student's copy
        assert broken.of_kind("check")[0]["outcome"] == "not attempted"
        reached |= broken.claims("mismatch")
        assert number == "04" or "This code does not agree with the library's" in broken.text, name
        assert broken.figure(spec["FIGURE_OF_THE_RUN"]) != whole.figure(spec["FIGURE_OF_THE_RUN"]), name
    others = spec["OTHER_BREAKS"]
    assert whole.claims() - whole.claims(*UNCOUNTED) - reached == set(others)
    if others:
        edits = dict.fromkeys(edit for edits in others.values() for edit in edits)
        assert run_all(number, edits, skip=["solution"]).claims("mismatch") >= set(others)


@pytest.mark.slow
@every_chapter
def test_checks_pass_the_solutions_and_explain_wrong_answers(number):
    run = untouched(number)
    wrong = SPECS[number]["WRONG_ANSWERS"]
    starters = [source for source, tags in run.cells if {"exercise", "show"} <= tags]
    assert {re.findall(r"(?m)^(check_\w+)\(", source)[-1] for source in starters} == set(wrong) != set()
    assert [check["outcome"] for check in run.of_kind("check")] == ["not attempted", "right"] * len(wrong)
    for check, answers in wrong.items():
        (solution,) = [source for source, tags in run.cells if "solution" in tags and f"{check}(" in source]
        for old, new, advice in answers:
            assert old in solution
            said = run.execute(solution.replace(old, new), dict(run.variables))
            text = " ".join(output["text/markdown"] for output in said)
            assert "**Not yet.**" in text
            assert advice in text.replace("\\", "")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "table"),
    [(k, name) for k, kind in real_tables.KINDS.items() if k in SPECS for name in real_tables.TABLES[kind]],
)
def test_a_real_table_gets_nothing_empty_or_left_from_the_course(number, table, tmp_path):
    first = table == next(iter(real_tables.TABLES[real_tables.KINDS[number]]))
    settings = real_tables.write(number, table, tmp_path)
    run = run_all(number, skip=COURSE, **settings)
    prose = [source for kind, source, tags, _ in cells_of(number) if kind == "markdown" and not tags & COURSE]
    text = re.sub(r'\]\(#[\w-]+\)|<span id="[\w-]+">', "", "\n".join([run.text, *prose]))
    course = r"\bhw\d|\blab11|\btut2|leuk|\bbulb|published|\(part |course"
    assert re.findall(rf"(?i).{{,40}}(?:{course}|\bnan\b|undefined|not agree).{{,40}}", text) == []
    if first:  # in JupyterLab, Run All reaches the course's cells too
        for source, tags in run.cells:
            if tags & COURSE:
                run.execute(source, run.variables)
        assert run.claims("mismatch") == set()


@pytest.mark.slow
@pytest.mark.parametrize("number", ["01", "02"])
def test_counts_of_billions_get_a_tolerance_above_rounding(number, tmp_path):
    rows = zip([1, 1, 2, 2, 3, 3], [1, 0] * 3, [1, 14, 4, 11, 9, 6])
    (tmp_path / "doses.csv").write_text("dose,y,n\n" + "".join(f"{x},{y},{k}e9\n" for x, y, k in rows))
    run = run_all(number, skip=COURSE, data=str(tmp_path / "doses.csv"), counts="n")
    assert "This code agrees with the library's:** the run converges" in run.text
