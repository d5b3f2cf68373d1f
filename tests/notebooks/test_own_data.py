"""`mlelab report NN --data FILE`: whole builds on data that are not the course's."""

import base64
import csv
import json
import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from cases import table
from reading import page, pdf_text, visible_text


def simulate(kind, n=150):
    rng = np.random.default_rng(0)
    age = rng.normal(60, 10, n)
    dose = rng.integers(3, size=n) * 1000
    time = rng.gamma(2, np.exp(8 - age / 30))
    limit = rng.uniform(0, 5000, n)
    lifetimes = {"Hours": np.minimum(time, limit), "Status": (time < limit).astype(int)}
    y = 3 * age + rng.normal(0, 25, n)
    admit = np.where(rng.logistic(size=n) < age / 10 - 6, "yes", "no")
    heads = rng.binomial(20, rng.choice([0.2, 0.7], n))
    tables = {
        "binary": {"admit": admit, "age": age, "dose": dose},
        "lifetimes": lifetimes,
        "survival": lifetimes | {"age": age, "dose": dose},
        "censored": {"y": np.minimum(y, 200), "event": y < 200, "age": age},
        "sample": {"height": 1e6 + age},
        "coins": {"heads": heads, "tosses": 20},
    }
    return pd.DataFrame(tables[kind])


def build(project, chapters, data, *settings, pdf=False):
    project.copy(*chapters)
    options = [f"--set={setting}" for setting in settings]
    if not pdf:
        options.append("--no-pdf")
    return project.run("report", *chapters, "--data", data, *options)


def tables_of_estimates(project, chapter):
    """The analyst's table, and then the lesson's, as paths of CSV files."""
    paths = project.out.glob(f"tables/table-{chapter}-*.csv")
    in_order = sorted(paths, key=lambda path: int(path.stem.rpartition("-")[2]))
    found = [path for path in in_order if "estimate" in pd.read_csv(path)]
    assert found[0].stem == f"table-{chapter}-1"
    assert len(found) > 1
    return found


def estimates(path):
    return pd.read_csv(path).estimate.tolist()


def in_the_full_suite(*values):
    return pytest.param(*values, marks=pytest.mark.full)


@pytest.mark.parametrize(
    ("kind", "chapters", "column"),
    [
        ("binary", "01", "dose"),
        in_the_full_suite("binary", "01 02 03 04", "dose"),
        in_the_full_suite("lifetimes", "05 06 12", "Hours"),
        in_the_full_suite("survival", "07", "age"),
        in_the_full_suite("censored", "11", "age"),
        in_the_full_suite("sample", "08 10", "height"),
        in_the_full_suite("coins", "13", "heads"),
    ],
)
def test_the_lesson_runs_and_the_sources_step_aside(project, kind, chapters, column):
    data = simulate(kind)
    data.iloc[3, 0] = None
    data.to_csv(project.folder / "mine.csv", index=False)
    assert build(project, chapters.split(), "mine.csv").stderr == ""
    text = visible_text(project.html)
    assert "1 of 150 rows has a missing value" in text
    assert column in text
    unwanted = ("Correction", "Published claims", "bulb", "leukemia", "stops here")
    assert [words for words in unwanted if words in text] == []
    assert str(project.folder) not in project.html
    exported = project.out.glob("tables/*")
    assert {path.stem.partition("-")[0] for path in exported} == {"table"}
    assert {row["verdict"] for row in project.ledger} == {"not applicable"}
    assert "mine.csv" in page(project.html).h1.text
    if kind == "binary":
        rows = data.dropna()
        predictors = sm.add_constant(rows[["age", "dose"]])
        theirs = sm.Logit(rows.admit == "yes", predictors).fit(disp=0)
        for path in tables_of_estimates(project, 1):
            assert estimates(path) == pytest.approx(theirs.params.tolist())
        assert "The level yes counts as 1" in text


def test_one_predictor_and_a_setting_that_equals_the_bundled_one(project):
    simulate("binary").to_csv(project.folder / "mine.csv", index=False)
    settings = ["predictors=[AGE]", "intercept=false", "rule=any", "step=0.5"]
    build(project, ["01"], "mine.csv", *settings)
    assert len(estimates(tables_of_estimates(project, 1)[-1])) == 1
    # Left alone, the rule would be "all" here, and the run would meet all three.
    criteria = re.search(r"criterion: (.*?)\)", main_run(project))[1]
    assert len(criteria.split(", ")) < 3


def main_run(project):
    for cell in project.executed("01_logistic_newton").cells:
        if "lesson.record(" in cell.source:
            return cell.outputs[0].data["text/html"]
    raise AssertionError("no cell records the main run")


def test_the_assignments_bare_list_gives_the_bundled_fit(project):
    failures = table("bulbs_gamma").query("event == 1").time
    np.savetxt(project.folder / "bulbs.dat", failures)
    build(project, ["05"], "bulbs.dat", "units=300", "cutoff=200")
    for path in tables_of_estimates(project, 5)[:2]:
        assert estimates(path) == pytest.approx([11.50820759, 15.87803182], abs=1e-4)


def test_counts_of_billions_get_the_page_and_a_line_on_why_the_lesson_stops(project):
    counts = 10**9 * np.array([1, 14, 4, 11, 9, 6])
    rows = pd.DataFrame({"dose": [1, 1, 2, 2, 3, 3], "y": [1, 0] * 3, "n": counts})
    rows.to_csv(project.folder / "doses.csv", index=False)
    build(project, ["01"], "doses.csv", "counts=n")
    predictors = sm.add_constant(rows.dose)
    binomial = sm.families.Binomial()
    theirs = sm.GLM(rows.y, predictors, binomial, freq_weights=rows.n / 1e9).fit()
    ours = estimates(project.out / "tables/table-1-1.csv")
    assert ours == pytest.approx(theirs.params.tolist())
    line = page(project.html).find(
        "strong", string="The lesson stops here on these data."
    )
    assert "45,000,000,000 observations" in line.parent.text


def test_a_users_words_stay_words(project):
    response = '<img src=x onerror="alert(1)">'
    markup = '#panic("x") $\\frac{a$ `b` *c* @d'
    formula = "=1+1 [e](#overview) | {{ 7*7 }}"
    data = simulate("survival").set_axis([response, "Status", markup, formula], axis=1)
    data.to_csv(project.folder / "<i>.csv", index=False)
    settings = [f"response={response}", f"predictors={json.dumps([markup, formula])}"]
    build(project, ["07"], "<i>.csv", *settings, pdf=True)
    soup = page(project.html)
    printed = pdf_text(project.out / "report.pdf").replace(" ", "")
    assert not soup.select("[onerror], main i")
    for name in response, markup, formula:
        assert name in visible_text(project.html)
        assert name.replace(" ", "") in printed
    drawn = ""
    for image in soup.select("figure img"):
        svg = base64.b64decode(image["src"].partition(",")[2]).decode()
        drawn += page(svg).get_text()
    assert response in drawn
    for path in tables_of_estimates(project, 7):
        with path.open(encoding="utf-8") as file:
            assert [row[0] for row in csv.reader(file)][2:] == [markup, f"'{formula}"]
