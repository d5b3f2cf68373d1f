"""The bundled data sets. A user's table may take the place of any of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mlelab.foundations.errors import DataError
from mlelab.tools.data.forms import FORMS, Form
from mlelab.tools.data.request import Request

FOLDER = Path(__file__).parent / "bundled"
DATA_PARAMETERS = (
    "data",
    "response",
    "predictors",
    "intercept",
    "standardise",
    "event",
    "level",
    "trials",
    "counts",
    "floor",
    "units",
    "cutoff",
    "reading",
)
"""The chapter parameters that say what the data are."""


@dataclass(frozen=True)
class Example:
    """A bundled data set."""

    form: Form
    """The model that the chapters fit to it."""
    origin: str
    evidence: str
    """Why these are taken to be the data that the source used."""
    intercept: bool = False
    """Whether the source's regression has one."""
    file: str | None = None
    """The file's stem, where it is not named after the example."""


EXAMPLES = {
    "logistic": Example(
        FORMS["logistic"],
        "Regenerated, seed 456: 200 uniform values of x1, 200 of x2, then Bernoulli "
        "outcomes with coefficients (−1, 2).",
        "The estimates and standard errors match every printed digit, and four "
        "gradient-descent counts match exactly.",
    ),
    "bulbs_gamma": Example(
        FORMS["gamma"],
        "Regenerated, seed 1234: 300 gamma lifetimes of shape 10 and scale 18, "
        "censored at 200.",
        "The number censored matches, the estimate matches to three decimals, and the "
        "published formula gives the published standard errors to within 0.1%.",
    ),
    "bulbs_exponential": Example(
        FORMS["exponential"],
        "Regenerated, seed 1: 1,000 exponential lifetimes of mean 400, censored at "
        "100.",
        "The estimate and the starting value match every printed digit.",
    ),
    "leukemia": Example(
        FORMS["exponential-regression"],
        "Feigl and Zelen (1965): the 17 patients that hw11 prints.",
        "Real data.",
        intercept=True,
    ),
    "leukemia_weeks": Example(
        FORMS["weibull"],
        "The same patients' survival times, without their cell counts (Feigl and "
        "Zelen, 1965).",
        "Real data.",
        file="leukemia",
    ),
    "coins": Example(
        FORMS["binomial-mixture"],
        "The heads in each of the five sequences of tosses that tut2 prints.",
        "As printed.",
    ),
    "normal_sample": Example(
        FORMS["normal"],
        "Our own draw, seed 406: 100 normal values of mean 2 and variance 4.",
        "Lab11 fixes no seed and prints no result.",
    ),
    "censored_regression": Example(
        FORMS["censored-regression"],
        "Our own draw, seed 406: 100 standard normal x, with y = 2x plus standard "
        "normal noise, censored at 2.5.",
        "Lab11 fixes no seed and prints no result.",
    ),
}


def chapter_request(example: str, settings: Mapping[str, Any]) -> Request:
    """What a notebook asks for when it loads this example with these parameters."""
    if example not in EXAMPLES:
        known = ", ".join(EXAMPLES)
        raise DataError(f"there is no bundled data set {example!r}; there are {known}")
    bundled = EXAMPLES[example]
    declared = {name: settings[name] for name in DATA_PARAMETERS if name in settings}
    path = declared.pop("data", None)
    if bundled.form.kind == "time":
        declared.pop("trials", None)  # no lesson's code can fit an inspection table
    if path:
        return Request(bundled.form, str(path), declared)
    if not bundled.intercept and declared.get("intercept") is None:
        declared["intercept"] = False
    path = FOLDER / f"{bundled.file or example}.csv"
    return Request(bundled.form, str(path), declared, bundled=True)
