import nbformat

from cases import ROOT


def test_init_copies_what_is_missing_and_nothing_else(project):
    mine = project.write("params/01_logistic_newton.yaml", "seed: 7")
    assert "left 1 existing" in project.run("init", ".").stdout
    assert mine.read_text() == "seed: 7"
    assert len(list(project.folder.glob("notebooks/*.ipynb"))) == 13


def test_a_students_copy_lacks_the_solutions_and_nothing_else(project):
    assert "still have" not in project.run("init", "--student", ".").stdout
    removed = 0
    for path in ROOT.glob("notebooks/*.ipynb"):
        full, copy = nbformat.read(path, 4), nbformat.read(project.folder / "notebooks" / path.name, 4)
        nbformat.validate(copy)
        assert copy.cells == [cell for cell in full.cells if "solution" not in cell.metadata.get("tags", [])]
        removed += len(full.cells) - len(copy.cells)
    assert removed
    project.run("report", "01", "--no-pdf", "--no-grids")
    cells = project.executed("01_logistic_newton").cells
    assert any(cell.get("outputs") for cell in cells if "exercise" in cell.metadata["tags"])
    assert "<summary>Solution" not in project.html


def test_solutions_that_were_there_are_left_and_named(project):
    project.copy("01")
    path = project.folder / "notebooks/01_logistic_newton.ipynb"
    before = path.read_bytes()
    assert (
        "still have their solutions: 01_logistic_newton.ipynb."
        in project.run("init", "--student", ".").stdout
    )
    assert path.read_bytes() == before
