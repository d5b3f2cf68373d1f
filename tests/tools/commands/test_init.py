"""`mlelab init`: what reaches a copy, and what a students' copy lacks."""

import os
import shutil

import nbformat

from cases import ROOT


def files_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix() for path in files}


def test_a_project_gets_the_stock_files_that_it_lacks(project):
    mine = project.write("params/01_logistic_newton.yaml", "seed: 7")
    assert "left 1 existing" in project.run("init", ".").stdout
    assert mine.read_text() == "seed: 7"
    assert len(list(project.folder.glob("notebooks/*.ipynb"))) == 13
    for module in ROOT.glob("notebooks/audits/*.py"):
        assert (project.folder / module.relative_to(ROOT)).exists()


def test_a_students_copy_lacks_the_solutions_and_nothing_else(project):
    assert "still have" not in project.run("init", "--student", ".").stdout
    removed = 0
    for path in ROOT.glob("notebooks/*.ipynb"):
        cells = nbformat.read(path, 4).cells
        kept = [
            cell for cell in cells if "solution" not in cell.metadata.get("tags", [])
        ]
        copy = nbformat.read(project.folder / "notebooks" / path.name, 4)
        nbformat.validate(copy)
        assert copy.cells == kept
        removed += len(cells) - len(kept)
    assert removed

    project.run("report", "09", "--no-pdf", "--no-grids")
    cells = project.executed("09_newton_one_dimension").cells
    exercises = [cell for cell in cells if "exercise" in cell.metadata["tags"]]
    assert any(cell.get("outputs") for cell in exercises)
    assert "<summary>Solution" not in project.html


def test_solutions_that_were_there_are_left_and_named(project):
    project.add("01_a", ("answer = 42", "solution"))
    notebook = project.folder / "notebooks/01_a.ipynb"
    checkpoint = ".ipynb_checkpoints/01_a-checkpoint.ipynb"
    project.write(f"notebooks/{checkpoint}", notebook.read_text())
    before = notebook.read_bytes()
    printed = project.run("init", "--student", ".").stdout
    assert f"still have their solutions: {checkpoint}, 01_a.ipynb." in printed
    assert notebook.read_bytes() == before


def test_a_copy_has_the_projects_own_notebooks_modules_data_and_params(project):
    code = "import helper\nopen('../tables/my b.csv'), open('linked/c.csv'), open(data)"
    project.add("01_mine", code, parameters="data = None")
    project.write("params/01_mine.yaml", "data: d.csv")
    project.write("params/sweeps/mine.yaml", "notebook: 1\ngrid: {data: [e.csv]}")
    needed = ["notebooks/helper.py", "notebooks/a.csv", "tables/my b.csv", "d.csv"]
    needed += ["e.csv", "data/f.csv"]
    private = ["marks.csv", "tables/marks.csv", "notebooks/.env", "elsewhere/c.csv"]
    for name in needed + private:
        project.write(name, "")
    (project.folder / "notebooks/linked").symlink_to("../elsewhere")
    (project.folder / "notebooks/loop").symlink_to(".")

    project.run("init", "copy")
    assert files_in(project.folder / "copy") == {
        *needed,
        "notebooks/01_mine.ipynb",
        "notebooks/linked/c.csv",
        "params/01_mine.yaml",
        "params/sweeps/mine.yaml",
    }


def test_no_trace_of_a_solution_reaches_the_students(project):
    solution = ("answer = open('../key.txt').read() or 'SECRET'", "solution")
    project.add("01_mine", solution, "print(answer)")
    path = project.folder / "notebooks/01_mine.ipynb"
    notebook = nbformat.read(path, 4)
    notebook.cells[-1].outputs = [nbformat.v4.new_output("stream", text="SECRET")]
    notebook.metadata.widgets = {"state": "SECRET"}
    nbformat.write(notebook, path)
    shutil.copy(path, path.with_name("_helper.ipynb"))
    project.write("key.txt", "SECRET")
    project.write("notebooks/01_mine.html", "SECRET")
    project.write("notebooks/.ipynb_checkpoints/01_mine-checkpoint.ipynb", "SECRET")
    project.write("notebooks/01_mine.csv", "x\n1\n")

    assert "01_mine.html was not copied" in project.run("init", "c", "--student").stdout
    copy = project.folder / "c"
    expected = {"01_mine.ipynb", "01_mine.csv", "_helper.ipynb"}
    assert files_in(copy) == {f"notebooks/{name}" for name in expected}
    assert (copy / "params").is_dir()
    for name in files_in(copy):
        assert "SECRET" not in (copy / name).read_text()


def test_data_outside_the_project_are_named(project, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside") / "far.csv"
    outside.write_text("x\n1\n")
    project.add("01_mine", "1", parameters="data = None")
    project.write("params/01_mine.yaml", f"data: {outside}")
    assert f"{outside} is outside the project" in project.run("init", "copy").stdout


def test_a_console_that_lacks_a_letter_still_gets_its_message(project):
    project.add("01_a", "1")
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert r"\u0141ukasz" in project.run("init", "Łukasz", env=env).stdout


def test_notebooks_that_are_passed_over_for_want_of_params_are_mentioned(project):
    project.add("01_mine", "1")
    shutil.rmtree(project.folder / "params")
    assert "params/" in project.run("init", "copy").stdout
