"""Each chapter on data that are not the bundled ones."""

import base64
import csv
import json

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from cases import table
from reading import page, pdf_text, visible_text

QUICK = ["--set", "repeats=1"]


def simulate(kind, n=150):
    rng = np.random.default_rng(0)
    age, dose = rng.normal(60, 10, n), rng.integers(3, size=n) * 1000
    time, limit = rng.gamma(2, np.exp(8 - age / 30)), rng.uniform(0, 5000, n)
    lifetimes = {"Hours": np.minimum(time, limit), "Status": 1 * (time < limit)}
    y = 3 * age + rng.normal(0, 25, n)
    return pd.DataFrame(
        {
            "binary": {
                "admit": np.where(rng.logistic(size=n) < age / 10 - 6, "yes", "no"),
                "age": age,
                "dose": dose,
            },
            "lifetimes": lifetimes,
            "survival": lifetimes | {"age": age, "dose": dose},
            "censored": {"y": np.minimum(y, 200), "event": y < 200, "age": age},
            "sample": {"height": 1e6 + age},
            "coins": {"heads": rng.binomial(20, rng.choice([0.2, 0.7], n)), "tosses": 20},
        }[kind]
    )


def estimates(project, name):
    return pd.read_csv(project.out / f"tables/{name}.csv").estimate.to_numpy()


@pytest.mark.parametrize(
    ("kind", "chapters", "column"),
    [
        ("binary", "01 02 03 04", "dose"),
        ("lifetimes", "05 06 12", "Hours"),
        ("survival", "07", "age"),
        ("censored", "11", "age"),
        ("sample", "08 10", "height"),
        ("coins", "13", "heads"),
    ],
)
def test_a_chapter_runs_on_other_data_and_the_sources_step_aside(project, kind, chapters, column):
    data = simulate(kind)
    data.iloc[3, 0] = None
    data.to_csv(project.folder / "mine.csv", index=False)
    project.copy(*chapters.split())
    assert project.run("report", *chapters.split(), "--data", "mine.csv", "--no-pdf", *QUICK).stderr == ""
    text = visible_text(project.html)
    assert "1 of 150 rows has a missing value" in text
    assert column in text
    assert not [
        word for word in ("Correction", "Published claims", "bulb", "leukemia patients") if word in text
    ]
    assert str(project.folder) not in project.html
    assert {path.stem.partition("-")[0] for path in project.out.glob("tables/*")} == {"table"}
    assert {row["verdict"] for row in project.ledger} == {"not applicable"}
    if kind == "binary":
        rows = data.dropna()
        theirs = sm.Logit(rows.admit == "yes", sm.add_constant(rows[["age", "dose"]])).fit(disp=0)
        for name in "table-1-1", "table-1-2":  # the first page's, and the chapter's own run
            assert estimates(project, name) == pytest.approx(theirs.params.values)
        assert "The level yes counts as 1" in text


def test_one_predictor_and_a_setting_that_equals_the_bundled_one(project):
    simulate("binary").to_csv(project.folder / "mine.csv", index=False)
    project.copy("01")
    settings = ["predictors=[AGE]", "intercept=false", "rule=any", "map_side=9"]
    project.run("report", "01", "--data", "mine.csv", "--no-pdf", *(f"--set={each}" for each in settings))
    assert len(estimates(project, "table-1-2")) == 1
    assert "stopping when any of the three criteria" in visible_text(project.html)


def test_the_assignments_bare_list_gives_the_bundled_fit(project):
    np.savetxt(project.folder / "bulbs.dat", table("bulbs_gamma").query("event == 1").time)
    project.copy("05")
    project.run(
        "report", "05", "--data", "bulbs.dat", "--set", "units=300", "--set", "cutoff=200", "--no-pdf", *QUICK
    )
    assert estimates(project, "table-5-4") == pytest.approx([11.5082075903, 15.8780318163], abs=1e-4)


def test_a_users_words_stay_words(project):
    names = [
        '<img src=x onerror="alert(1)">',
        '#panic("x") $\\frac{a$ `b` *c* @d',
        "=1+1 [e](#overview) | {{ 7*7 }}",
    ]
    data = simulate("survival").set_axis([names[0], "Status", *names[1:]], axis=1)
    data.to_csv(project.folder / "<i>.csv", index=False)
    project.copy("07")
    project.run(
        "report",
        "07",
        "--data",
        "<i>.csv",
        "--set",
        f"response={names[0]}",
        "--set",
        f"predictors={json.dumps(names[1:])}",
        *QUICK,
    )
    soup, printed = page(project.html), pdf_text(project.out / "report.pdf").replace(" ", "")
    assert not soup.select("[onerror], main i")
    for name in names:
        assert name in visible_text(project.html)
        assert name.replace(" ", "") in printed
    svg = base64.b64decode(soup.select_one("#figure-7-3 img")["src"].partition(",")[2]).decode()
    assert names[0] in page(svg).get_text()
    with (project.out / "tables/table-7-5.csv").open(encoding="utf-8") as file:
        assert [row[0] for row in csv.reader(file)][2:] == [names[1], f"'{names[2]}"]
