"""What makes a notebook run again."""

import shutil

import pytest

from mlelab.tools.project.catalogue import find
from mlelab.tools.project.settings import job_for
from mlelab.tools.running import cache
from reading import visible_text


def test_only_what_changed_runs_again(project):
    ran = project.ran
    project.add("01_a", "print(open(data).read(), size)", parameters="data = ''\nsize = 1")
    project.add("02_b", "print('b')")
    project.write("params/01_a.yaml", "data: numbers.txt")
    project.write("numbers.txt", "first")
    assert ran() == ["01_a", "02_b"]
    assert ran() == []
    project.add("02_b", "print('edited')")
    assert ran() == ["02_b"]
    project.write("params/01_a.yaml", "data: numbers.txt\nsize: 2")
    assert ran() == ["01_a"]
    project.write("numbers.txt", "second")
    assert ran() == ["01_a"]
    (project.out / "index.html").unlink()
    assert ran() == []
    assert "second 2" in visible_text(project.html)
    assert ran("--force") == ["01_a", "02_b"]


def test_a_file_that_a_notebook_saves_is_no_input_unless_another_reads_it(project):
    project.add("01_saves", "import os\nopen('figure.png', 'wb').write(os.urandom(9))", "print(1)")
    project.add("02_reads", "print(open('input.txt').read())")
    project.write("notebooks/input.txt", "first")
    assert project.ran() == ["01_saves", "02_reads"]
    assert "Nothing has changed" in project.run("report", "--no-pdf").stdout
    project.add("01_saves", "import os\nopen('figure.png', 'wb').write(os.urandom(9))", "print(2)")
    assert (project.ran(), project.ran()) == (["01_saves"], [])
    (project.folder / "notebooks/figure.png").unlink()
    assert project.ran() == ["01_saves"]
    project.write("notebooks/input.txt", "second")
    assert "02_reads" in project.ran()
    project.add("01_saves", "open('input.txt', 'w').write('third')")
    assert (project.ran(), project.ran()) == (["01_saves"], ["02_reads"])
    assert "third" in project.executed("02_reads").cells[1].outputs[0].text


@pytest.mark.parametrize("change", ["library", "bundled data", "template", "dependency", "helper module"])
def test_the_cache_key_follows_everything_else(project, monkeypatch, change):
    package, site = project.folder / "package", project.folder / "site"
    shutil.copytree(cache.PACKAGE, package)
    (site / "scipy-1.0.dist-info").mkdir(parents=True)
    monkeypatch.setattr(cache, "PACKAGE", package)
    monkeypatch.syspath_prepend(site)
    project.add("01_a", "1")

    def key():
        return cache.Cache(project.folder).key(job_for(find(project.folder, [])[0], {}))

    before = key()
    (package / "parameters.py").touch()
    assert key() == before
    files = {
        "library": "package/parameters.py",
        "bundled data": "package/data/bundled/coins.csv",
        "template": "package/report/templates/page.css",
    }
    if change == "dependency":
        (site / "scipy-1.0.dist-info").rename(site / "scipy-1.1.dist-info")
    else:
        project.write(files.get(change, "notebooks/helper.py"), "changed")
    assert key() != before


def test_trimming_spares_every_entry_in_use(tmp_path):
    for number in range(20):
        (tmp_path / f"{number}.json").write_text("{}")
    cache.Cache(tmp_path).trim(map(str, range(15)), spare=2)
    left = {int(path.stem) for path in tmp_path.iterdir()}
    assert left > set(range(15))
    assert len(left) == 17
