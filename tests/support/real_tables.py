"""Unlike real tables for each kind of chapter, from those that statsmodels ships, with their settings."""

import numpy as np
from statsmodels import datasets


def shipped(name):
    return getattr(datasets, name).load_pandas().data


def schools():
    table = shipped("star98").head(12)
    return table[["NABOVE", "LOWINC", "AVSALK"]].assign(pupils=table.NABOVE + table.NBELOW)


def capped_incomes():
    table = shipped("engel")
    return table.assign(income=table.income.clip(upper=1400), observed=(table.income < 1400) * 1)


def tallied(values, name):
    return values.rename(name).value_counts().rename("freq").reset_index()


HEART = {"response": "survival", "event": "censors", "level": 1}
TABLES = {
    "binary": {
        "spector": (lambda: shipped("spector"), {"response": "GRADE"}),
        "votes": (lambda: shipped("anes96"), {"response": "vote", "predictors": ["selfLR"]}),
        "schools": (schools, {"response": "NABOVE", "trials": "pupils"}),
    },
    "lifetimes": {
        "heart": (lambda: shipped("heart"), HEART),
        "strikes": (lambda: tallied(shipped("strikes").duration, "days"), {"counts": "freq"}),
        "incomes": (capped_incomes, {"response": "income"}),
    },
    "survival regression": {
        "heart": (lambda: shipped("heart"), HEART),
        "strikes": (lambda: shipped("strikes"), {}),
        "visits": (
            lambda: (
                shipped("randhie").query("mdvis > 0").value_counts(["mdvis", "idp", "hlthp"]).reset_index()
            ),
            {"response": "mdvis", "counts": "count", "event": "none"},
        ),
    },
    "sample": {
        "nile": (lambda: shipped("nile"), {"response": "volume"}),
        "spending": (lambda: shipped("ccard"), {"response": "AVGEXP"}),
        "ages": (lambda: tallied(shipped("anes96").age, "age"), {"response": "age", "counts": "freq"}),
    },
    "censored": {
        "heart": (
            lambda: shipped("heart").assign(survival=lambda table: np.log(table.survival)),
            HEART | {"floor": "none"},
        ),
        "incomes": (capped_incomes, {"response": "income"}),
        "affairs": (
            lambda: shipped("fair"),
            {"response": "affairs", "floor": 0, "predictors": ["rate_marriage", "age", "religious"]},
        ),
    },
    "successes": {
        "schools": (schools, {"response": "NABOVE", "trials": "pupils"}),
        "cancer": (lambda: shipped("cancer"), {"response": "cancer", "trials": "population"}),
        "news": (
            lambda: tallied(shipped("anes96").TVnews, "days"),
            {"response": "days", "trials": 7, "counts": "freq"},
        ),
    },
}
KINDS = {
    **dict.fromkeys(["01", "02", "03", "04"], "binary"),
    **dict.fromkeys(["05", "06", "12"], "lifetimes"),
    "07": "survival regression",
    **dict.fromkeys(["08", "10"], "sample"),
    "11": "censored",
    "13": "successes",
}


def write(number, name, folder):
    """Save a table as CSV, and return the parameters that point chapter `number` at it."""
    make, settings = TABLES[KINDS[number]][name]
    make().to_csv(folder / f"{name}.csv", index=False)
    return settings | {"data": str(folder / f"{name}.csv")}
