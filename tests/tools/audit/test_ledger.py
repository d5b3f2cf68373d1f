"""The ledger of a real build, after a user's edit."""


def test_changing_a_published_value_gives_a_mismatch(project):
    project.copy("01")
    claims = project.folder / "params/published/01_logistic_newton.yaml"
    text = claims.read_text(encoding="utf-8")
    claims.write_text(text.replace("-0.79112", "-0.79113"), encoding="utf-8")
    done = project.run("report", "--no-pdf", "--no-grids")
    assert "mismatch in hw3-table-1" in done.stderr
    failed = [row for row in project.ledger if row["verdict"] == "mismatch"]
    assert [row["published"] for row in failed] == ["-0.79113"]


def test_editing_the_parameters_changes_the_tables_and_sets_claims_aside(project):
    project.copy("01")
    settings = "starts: [[0.25, 0.75]]\nmap_side: 5\nsimulations: 50\n"
    project.write("params/01_logistic_newton.yaml", settings)
    project.run("report", "--no-pdf", "--no-grids")
    iterations = (project.out / "tables/hw3-table-4.csv").read_text(encoding="utf-8")
    assert "(0.25, 0.75)" in iterations
    verdicts = {row["claim"]: row["verdict"] for row in project.ledger}
    assert verdicts["Estimate: β₁"] == "reproduced"
    assert verdicts["Iterations: from (2, 2)"] == "not applicable"
    assert "mismatch" not in verdicts.values()
    assert "not the run that the text was written for" in project.html
