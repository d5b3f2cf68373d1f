"""The core of each lesson on real tables that are not the course's."""

import re
from itertools import takewhile

import pytest

import real_tables
from notebook_runs import COURSE, Session, cells_of, of_chapter, run_all, trials_of

pytestmark = pytest.mark.slow
COURSE_WORDS = r"\bhw\d|\blab11|\btut2|leuk|\bbulb|published|course"


def chapters_and_tables():
    """`make test` tries each chapter on one table, and the full run on the rest."""
    for number, kind in real_tables.KINDS.items():
        first, *others = real_tables.TABLES[kind]
        yield of_chapter(number, first)
        for table in others:
            yield of_chapter(number, table, marks=[pytest.mark.full])


def first_table(number, folder):
    name = next(iter(real_tables.TABLES[real_tables.KINDS[number]]))
    return real_tables.write(number, name, folder)


@pytest.mark.parametrize(("number", "table"), list(chapters_and_tables()))
def test_the_core_runs_and_says_nothing_of_the_course(number, table, tmp_path):
    settings = real_tables.write(number, table, tmp_path)
    run = run_all(number, skip=COURSE, **settings)
    assert run.of_kind("left out", "disagreement") == []
    core = [
        cell for cell in cells_of(number) if cell.tags.isdisjoint({*COURSE, "live"})
    ]
    printed = [cell.source for cell in core if not cell.is_code]
    ids = r'\]\(#[\w-]+\)|<span id="[\w-]+">'
    text = re.sub(ids, "", "\n".join([run.text, *printed]))
    unwanted = rf"(?i).{{,40}}(?:{COURSE_WORDS}|\bnan\b|undefined).{{,40}}"
    assert re.findall(unwanted, text) == []


@pytest.mark.full
@pytest.mark.parametrize("number", real_tables.KINDS)
def test_run_all_in_jupyterlab_gets_through_the_core(number, tmp_path):
    """There the cells tagged `course` run too, and must not stop the cells below."""
    core = takewhile(lambda c: "## What to take away" not in c.source, cells_of(number))
    session = Session(first_table(number, tmp_path)).run(core)
    assert session.of_kind("finding", "correction") == []


@pytest.mark.full
@pytest.mark.parametrize("number", real_tables.KINDS)
def test_the_students_function_is_what_runs(number, tmp_path):
    settings = first_table(number, tmp_path)
    trials = trials_of(number)
    edits = next(iter(trials["ALGORITHM_BREAKS"].values()))
    broken = run_all(number, edits, skip=COURSE, **settings)
    whole = run_all(number, skip=COURSE, **settings)
    assert broken.of_kind("disagreement")
    figure = trials["FIGURE_OF_THE_RUN"]
    assert broken.figure(figure) != whole.figure(figure)
