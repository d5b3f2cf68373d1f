"""Each lesson after a student's edit, to its algorithm or to its settings.

The edits are listed in chapters/, with a file for each lesson.
"""

import ast

import pytest

from notebook_runs import NUMBERS, code_of, of_chapter, run_all, trials_of, untouched

# Each edit costs a run of the whole chapter, so `make test` tries only the first's.
CHAPTERS = [of_chapter("01")]
CHAPTERS += [of_chapter(number, marks=[pytest.mark.full]) for number in NUMBERS[1:]]
pytestmark = [pytest.mark.slow, pytest.mark.parametrize("number", CHAPTERS)]
UNCOUNTED = ("nothing published", "input")


def assert_the_authors_words_are_left_out(run):
    assert run.of_kind("left out")
    assert run.of_kind("finding", "correction", "erratum", "prose") == []
    assert not any(box["answers"] for box in run.of_kind("answers"))


def test_every_claim_fails_under_some_break(number):
    trials = trials_of(number)
    whole = untouched(number)
    figure = trials["FIGURE_OF_THE_RUN"]
    reached = set()
    for position, (name, edits) in enumerate(trials["ALGORITHM_BREAKS"].items()):
        students_copy = position == 0
        broken = run_all(number, edits, skip=["solution"] if students_copy else [])
        reached |= broken.claims("mismatch")
        assert broken.of_kind("disagreement"), name
        assert broken.figure(figure) != whole.figure(figure), name
        assert_the_authors_words_are_left_out(broken)

    others = trials["OTHER_BREAKS"]
    assert whole.claims() - whole.claims(*UNCOUNTED) - reached == set(others)
    if others:
        edits = []
        for listed in others.values():
            edits += [edit for edit in listed if edit not in edits]
        assert run_all(number, edits, skip=["solution"]).claims("mismatch") >= set(
            others
        )


def lists_cut_to_one_value(number):
    (cell,) = [cell for cell in code_of(number) if "parameters" in cell.tags]
    shortened = {}
    for statement in ast.parse(cell.source).body:
        if statement.target.id in ("starts", "steps", "batch_sizes", "methods"):
            shortened[statement.target.id] = ast.literal_eval(statement.value)[:1]
    return shortened


def test_other_settings_give_no_error_and_no_false_sentence(number):
    for settings in [
        lists_cut_to_one_value(number),
        *trials_of(number)["OTHER_SETTINGS"],
    ]:
        if not settings:
            continue
        run = run_all(number, **settings)
        assert run.claims("mismatch") == set(), settings
        assert_the_authors_words_are_left_out(run)
        assert not any(shown["notice"] for shown in run.of_kind("figure", "table"))
