import pytest

from mlelab.tools.audit.verdicts import Evidence, verdict


@pytest.mark.parametrize(
    ("check", "published", "found", "expected"),
    [
        ("equal", "0.38380", Evidence(0.383795), "reproduced"),
        ("equal", "0.38380", Evidence(0.383794), "mismatch"),
        ("equal", "1.391297e-02", Evidence(0.01391299), "mismatch"),
        ("equal", "42", Evidence(43), "mismatch"),
        ("equal", "42", Evidence(float("nan")), "mismatch"),
        ("equal", "singular", Evidence("diverged"), "mismatch"),
        ("band", "5", Evidence(4, band=(3, 6)), "consistent"),
        ("band", "7", Evidence(4, band=(3, 6)), "mismatch"),
        ("timing", "0.02", Evidence(0.001), "remeasured"),
        ("erratum", "0.07", Evidence(1.75, replay=0.073), "corrected"),
        ("erratum", "0.09", Evidence(1.75, replay=0.073), "mismatch"),
        ("erratum", "1.75", Evidence(1.75, replay=1.75), "mismatch"),
        ("statement", "convex", Evidence("concave"), "corrected"),
        ("statement", "concave", Evidence("concave"), "mismatch"),
        ("differs", "145", Evidence(23), "differs"),
        ("differs", "23", Evidence(23), "reproduced"),
        ("figure", "figure", Evidence("redrawn", holds=False), "mismatch"),
    ],
)
def test_verdicts(check, published, found, expected):
    assert verdict(check, published, found) == expected


def test_changing_a_published_value_gives_a_mismatch(project):
    project.copy("09")
    project.run("report", "--no-pdf")
    assert "mismatch" not in {row["verdict"] for row in project.ledger}
    claims = project.folder / "params/published/09_newton_one_dimension.yaml"
    claims.write_text(
        claims.read_text(encoding="utf-8").replace("published: 1\n", "published: 2\n"), encoding="utf-8"
    )
    assert "mismatch in root-errors" in project.run("report", "--no-pdf").stderr
    assert [row["published"] for row in project.ledger if row["verdict"] == "mismatch"] == ["2"]


def test_editing_the_parameters_changes_the_tables_and_sets_claims_aside(project):
    project.copy("01")
    project.write("params/01_logistic_newton.yaml", "starts: [[0.25, 0.75]]\nmap_side: 5\nsimulations: 50\n")
    project.run("report", "--no-pdf")
    assert "(0.25, 0.75)" in (project.out / "tables/hw3-table-4.csv").read_text(encoding="utf-8")
    verdicts = {row["claim"]: row["verdict"] for row in project.ledger}
    assert verdicts["Estimate: β₁"] == "reproduced"
    assert verdicts["Iterations: from (2, 2)"] == "not applicable"
    assert "mismatch" not in verdicts.values()
