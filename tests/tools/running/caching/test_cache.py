"""The cache's one rule: any build gives what `--force` would give."""

import random
import shutil
import socket

import pytest

from mlelab.tools.project.catalogue import find
from mlelab.tools.project.settings import job_for
from mlelab.tools.running.caching import cache
from projects import Project
from reading import visible_text


def test_only_what_changed_runs_again(project):
    parameters = "data = ''\nsize = 1"
    project.add("01_a", "print(open(data).read(), size)", parameters=parameters)
    project.add("02_b", "print('b')")
    project.write("params/01_a.yaml", "data: numbers.txt")
    project.write("numbers.txt", "first")

    def rebuilt():
        stale = project.stale()
        project.printed()
        assert project.stale() == []
        return stale

    assert rebuilt() == ["01_a", "02_b"]
    project.add("02_b", "print('edited')")
    assert rebuilt() == ["02_b"]
    project.write("params/01_a.yaml", "data: numbers.txt\nsize: 2")
    assert rebuilt() == ["01_a"]
    project.write("numbers.txt", "second")
    assert rebuilt() == ["01_a"]
    project.add("03_c", "print('new')")
    assert rebuilt() == ["03_c"]


def test_the_report_is_written_again_only_if_it_could_differ(project):
    project.add("01_a", "print('text')")
    assert project.ran() == ["01_a"]
    assert "Nothing has changed" in project.run("report", "--no-pdf").stdout
    (project.out / "index.html").unlink()
    assert project.ran() == []
    assert "text" in visible_text(project.html)
    assert project.ran("--force") == ["01_a"]


def test_a_picture_in_the_prose_is_part_of_the_report(project):
    project.add("01_a", "1")
    path = project.folder / "notebooks/01_a.ipynb"
    path.write_text(path.read_text().replace("of 01_a", r"\n\n![A](../my%20art/a.svg)"))
    pages = set()
    for width in 10, 20:
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="9"/>'
        project.write("my art/a.svg", svg)
        assert "Rendering" in project.run("report", "--no-pdf").stdout
        pages.add(project.html)
    assert len(pages) == 2


CREATE_THEN_READ = """from pathlib import Path
path = Path("made" + ".txt")
if not path.exists():
    path.write_text("default")
print(path.read_text())"""
# For each way to read a file: the code, the file, and its content around a value.
READINGS = {
    "beside": ("print(open('a.txt').read())", "notebooks/a.txt", "{}"),
    "hidden": ("print(open('.a' + 'b').read())", "notebooks/.ab", "{}"),
    "above": ("print(open('..' + '/a' + '.txt').read())", "a.txt", "{}"),
    "linked": ("print(open('link/' + 'a').read())", "elsewhere/a", "{}"),
    "created if missing": (CREATE_THEN_READ, "notebooks/made.txt", "{}"),
    "by a program": ("!cat ../a.txt", "a.txt", "{}"),
    "module": ("import helper", "notebooks/helper.py", "print('{}')"),
    "module elsewhere": (
        "import sys; sys.path.append('..'); import helper",
        "helper.py",
        "print('{}')",
    ),
    "only its size": (
        "import os; print('old' if os.path.getsize('../a.bin') == 3 else 'edited')",
        "a.bin",
        "{}",
    ),
}


@pytest.mark.parametrize("reading", READINGS)
def test_an_edit_to_a_file_is_noticed_however_it_is_read(project, reading):
    code, file, content = READINGS[reading]
    project.add("01_a", code)
    (project.folder / "notebooks/link").symlink_to("../elsewhere")
    if reading != "created if missing":
        project.write(file, content.format("old"))
    project.printed()
    project.printed(force=True)  # with compiled modules, and with the file created
    project.write(file, content.format("edited"))
    assert project.printed() == {"01_a": "edited"}


@pytest.mark.parametrize("other", ["_shared", "02_b"])
def test_an_edit_to_a_notebook_that_is_run_by_another_is_noticed(project, other):
    project.add("01_a", f"%run {other}.ipynb")
    for word in "old", "edited":
        project.add(other, f"print('{word}')")
        assert project.printed()["01_a"] == word


def test_a_new_file_in_a_listed_folder_is_noticed(project):
    project.add("01_a", "import os\nprint(len(os.listdir(os.pardir + '/tab' + 'les')))")
    for count in "1", "2":
        project.write(f"tables/{count}.csv", "")
        assert project.printed() == {"01_a": count}


def test_a_variable_counts_if_the_code_names_it(project, monkeypatch):
    project.add("01_a", "import os\nprint(os.environ.get('COURSE_YEAR'))")
    project.add("02_b", "1")
    project.printed()
    monkeypatch.setenv("COURSE_YEAR", "2031")
    assert project.stale() == ["01_a"]
    assert project.printed()["01_a"] == "2031"


def test_the_users_matplotlib_settings_count(project, monkeypatch):
    monkeypatch.setenv("MATPLOTLIBRC", str(project.write("rc", "font.size: 7")))
    project.add("01_a", "1")
    project.printed()
    project.write("rc", "font.size: 8")
    assert project.stale() == ["01_a"]


def test_a_run_that_used_the_network_is_not_kept(project):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = server.getsockname()
        project.add("01_a", f"import socket\nsocket.create_connection({address});")
        project.printed()
    assert project.stale() == ["01_a"]


def test_a_figure_that_is_saved_alike_each_time_is_no_cause_to_run(project):
    project.add("01_saves", "open('figure.png', 'w').write('the same');")
    project.add("02_b", "1")
    project.printed()
    assert project.stale() == []
    (project.folder / "notebooks/figure.png").unlink()
    assert "01_saves" in project.stale()


def test_a_figure_with_a_date_in_it_runs_only_its_own_chapter_again(project):
    project.add("01_a", "1")
    project.add("02_saves", "import os\nopen('figure.pdf', 'wb').write(os.urandom(9));")
    project.printed()
    assert project.stale() == ["02_saves"]


@pytest.mark.parametrize("change", ["parameters.py", "report/page.css", "dependency"])
def test_the_key_follows_the_installed_software(project, monkeypatch, change):
    project.write("package/parameters.py", "")
    project.write("package/report/page.css", "")
    metadata = project.write("site/scipy-1.0.dist-info/METADATA", "").parent
    monkeypatch.setattr(cache, "PACKAGE", project.folder / "package")
    monkeypatch.syspath_prepend(project.folder / "site")
    project.add("01_a", "1")

    def key():
        (notebook,) = find(project.folder, [])
        return cache.Cache(project.folder).key(job_for(notebook, {}))

    before = key()
    (project.folder / "package/parameters.py").touch()
    assert key() == before
    if change == "dependency":
        metadata.rename(metadata.with_name("scipy-1.1.dist-info"))
    else:
        project.write(f"package/{change}", "changed")
    assert key() != before


def test_trimming_spares_every_entry_in_use(project):
    for number in range(5):
        project.add(f"0{number}_a", str(number))
    jobs = [job_for(notebook, {}) for notebook in find(project.folder, [])]
    entries = cache.Cache(project.folder / "cache")
    in_use = {entries.key(job) for job in jobs}
    for name in [*in_use, *"abcd"]:
        project.write(f"cache/{name}.json", "{}")
    entries.trim(jobs, spare=2)
    left = {path.stem for path in entries.folder.iterdir()}
    assert left > in_use
    assert len(left) == 7


# The files that random chapters share, as seen from the notebooks folder.
FILES = ["a.txt", "../b.txt", "link/c.txt"]
CHAPTERS = ["01_a", "02_b", "03_c"]


def random_code(rng, word):
    """A cell that uses a shared file in one of the usual ways."""
    file = rng.choice(FILES)
    path = f"from pathlib import Path\npath = Path({file!r})\n"
    show = "print(path.read_text() if path.exists() else None)"
    return rng.choice(
        [
            f"print({word!r})",
            path + show,
            path + show,
            path + f"path.write_text({word!r})\n" + show,
            path + f"path.exists() or path.write_text({word!r})\n" + show,
            f"!cat {file}",
            f"!echo {word} > {file}",
            "%run _shared.ipynb",
            "import helper",
        ]
    )


def edit_at_random(project, rng, step):
    # Python trusts compiled code for a source of the same size and second.
    word = "w" * (step + 1)
    kind = rng.choice(["chapter", "chapter", "file", "delete", "shared", "helper", ""])
    file = f"notebooks/{rng.choice(FILES)}"
    if kind == "chapter":
        project.add(rng.choice(CHAPTERS), random_code(rng, word))
    elif kind == "file":
        project.write(file, word)
    elif kind == "delete":
        (project.folder / file).unlink(missing_ok=True)
    elif kind == "shared":
        project.add("_shared", f"print({word!r})")
    elif kind == "helper":
        project.write("notebooks/helper.py", f"print({word!r})")


FURTHER_SEEDS = [pytest.param(seed, marks=pytest.mark.full) for seed in range(2, 9)]


@pytest.mark.parametrize("seed", [1, *FURTHER_SEEDS])
def test_after_any_edits_a_build_gives_what_force_gives(
    project, tmp_path_factory, seed
):
    rng = random.Random(seed)
    (project.folder / "elsewhere").mkdir()
    (project.folder / "notebooks/link").symlink_to("../elsewhere")
    project.add("_shared", "print('shared')")
    project.write("notebooks/helper.py", "")
    for name in CHAPTERS:
        project.add(name, random_code(rng, name))

    for step in range(8):
        twin = Project(tmp_path_factory.mktemp("twin"))
        shutil.copytree(project.folder, twin.folder, symlinks=True, dirs_exist_ok=True)
        # With one worker the chapters run in order, so the answer is certain.
        assert project.printed(workers=1) == twin.printed(force=True, workers=1), step
        edit_at_random(project, rng, step)
