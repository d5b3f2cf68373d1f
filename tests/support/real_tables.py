"""Real tables that statsmodels ships, for each kind of chapter, with their settings."""

import numpy as np
from statsmodels import datasets


def shipped(name):
    return getattr(datasets, name).load_pandas().data


def schools():
    table = shipped("star98").head(12)
    pupils = table.NABOVE + table.NBELOW
    return table[["NABOVE", "LOWINC", "AVSALK"]].assign(pupils=pupils)


def capped_incomes():
    table = shipped("engel")
    observed = (table.income < 1400).astype(int)
    return table.assign(income=table.income.clip(upper=1400), observed=observed)


def tallied(values, name):
    return values.rename(name).value_counts().rename("freq").reset_index()


def strike_lengths():
    return tallied(shipped("strikes").duration, "days")


def voters_ages():
    return tallied(shipped("anes96").age, "age")


def days_of_news():
    return tallied(shipped("anes96").TVnews, "days")


def doctors_visits():
    visited = shipped("randhie").query("mdvis > 0")
    return visited.value_counts(["mdvis", "idp", "hlthp"]).reset_index()


def log_survival():
    table = shipped("heart")
    return table.assign(survival=np.log(table.survival))


AFFAIRS = ["rate_marriage", "age", "religious"]
HEART = {"response": "survival", "event": "censors", "level": 1}
# Each table is the name of a data set or a function that makes it, then its settings.
TABLES = {
    "binary": {
        "spector": ("spector", {"response": "GRADE"}),
        "votes": ("anes96", {"response": "vote", "predictors": ["selfLR"]}),
        "schools": (schools, {"response": "NABOVE", "trials": "pupils"}),
    },
    "lifetimes": {
        "heart": ("heart", HEART),
        "strikes": (strike_lengths, {"counts": "freq"}),
        "incomes": (capped_incomes, {"response": "income"}),
    },
    "survival regression": {
        "heart": ("heart", HEART),
        "strikes": ("strikes", {}),
        "visits": (
            doctors_visits,
            {"response": "mdvis", "counts": "count", "event": "none"},
        ),
    },
    "sample": {
        "nile": ("nile", {"response": "volume"}),
        "spending": ("ccard", {"response": "AVGEXP"}),
        "ages": (voters_ages, {"response": "age", "counts": "freq"}),
    },
    "censored": {
        "heart": (log_survival, HEART | {"floor": "none"}),
        "incomes": (capped_incomes, {"response": "income"}),
        "affairs": ("fair", {"response": "affairs", "floor": 0, "predictors": AFFAIRS}),
    },
    "successes": {
        "schools": (schools, {"response": "NABOVE", "trials": "pupils"}),
        "cancer": ("cancer", {"response": "cancer", "trials": "population"}),
        "news": (days_of_news, {"response": "days", "trials": 7, "counts": "freq"}),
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
    """Save a table as CSV, and return the parameters that give it to this chapter."""
    source, settings = TABLES[KINDS[number]][name]
    table = shipped(source) if isinstance(source, str) else source()
    table.to_csv(folder / f"{name}.csv", index=False)
    return settings | {"data": str(folder / f"{name}.csv")}
