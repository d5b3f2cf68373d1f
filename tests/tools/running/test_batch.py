"""Chapters run side by side, yet give what they would give one after another."""

import pytest

from mlelab.tools.common.errors import UserError

# By the time the writer wakes, a reader that started beside it has long since read.
WRITERS = {
    "python": "import time\ntime.sleep(1)\nopen({file!r}, 'w').write({word!r});",
    "program": "!sleep 1; echo {word} > {file}",
    "appending": "import time\ntime.sleep(1)\nopen({file!r}, 'a').write(' {word}');",
}
READERS = {"python": "print(open({file!r}).read())", "program": "!cat {file}"}


@pytest.mark.parametrize(
    ("writer", "reader", "file"),
    [
        ("python", "python", "passed.txt"),
        ("python", "program", "../passed.txt"),
        ("program", "python", "../passed.txt"),
    ],
)
def test_a_chapter_reads_what_an_earlier_one_has_just_written(
    project, writer, reader, file
):
    project.add("02_reads", READERS[reader].format(file=file))
    for word in "first", "second":
        project.add("01_writes", WRITERS[writer].format(file=file, word=word))
        assert project.printed()["02_reads"] == word


def test_a_cached_chapter_runs_again_when_another_adds_to_its_file(project):
    project.write("log.txt", "old")
    project.add("01_writes", "1")
    project.add("02_reads", READERS["python"].format(file="../log.txt"))
    project.add("03_other", "1")
    project.printed()
    project.add("01_writes", WRITERS["appending"].format(file="../log.txt", word="new"))
    project.add("03_other", "2")
    assert project.printed()["02_reads"].split()[-1] == "new"


def test_two_chapters_may_use_one_name_for_a_passing_file(project):
    for name in "01_a", "02_b":
        write = (
            f"import os, time\nopen('scratch', 'w').write({name!r})\ntime.sleep(0.5)"
        )
        project.add(name, write, "print(open('scratch').read())\nos.remove('scratch')")
    assert project.printed() == {"01_a": "01_a", "02_b": "02_b"}


def test_a_known_writer_runs_only_once(project):
    count = "open('../runs', 'a').write('.');"
    project.add("01_writes", count, "open('made.txt', 'w').write('the same');")
    project.add("02_b", "1")
    project.printed()
    project.write("runs", "")
    project.printed(force=True)
    assert (project.folder / "runs").read_text() == "."


def test_chapters_that_only_read_run_side_by_side(project):
    for name, other in ("01_a", "02_b"), ("02_b", "01_a"):
        meet = f"""import os, time
open(os.path.join(os.pardir, {name!r}), 'a').close()
while not os.path.exists(os.path.join(os.pardir, {other!r})):
    time.sleep(0.01)
print('met')"""
        project.add(name, meet)
    assert project.printed() == {"01_a": "met", "02_b": "met"}


def test_the_first_failure_in_order_is_reported_and_earlier_work_is_kept(project):
    project.add("01_a", "import time\ntime.sleep(1)")
    project.add("02_b", "1 / 0")
    project.add("03_c", "[][0]")
    with pytest.raises(UserError, match=r"^02_b.*ZeroDivisionError"):
        project.printed(workers=3)
    assert project.stale() == ["02_b", "03_c"]


def test_a_style_that_one_chapter_writes_reaches_the_next(project):
    write = "open('matplotlibrc', 'w').write('font.size: 7');"
    project.add("01_a", "import matplotlib", write)
    project.add("02_b", "import matplotlib\nprint(matplotlib.rcParams['font.size'])")
    assert project.printed()["02_b"] == "7.0"
