"""The bundled data sets, and the form that a user's data must have to take each one's place."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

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
    kind: Literal["binary", "time", "censored", "sample", "count"]
    """What the response is."""
    origin: str
    evidence: str
    regression: bool = False
    intercept: bool = False
    file: str | None = None
    """The file, where it is not named after the example."""
    model: str = ""
    """The class in `mlelab.models` that the chapters fit to it."""

    @property
    def censored(self) -> bool:
        return self.kind in ("time", "censored")


EXAMPLES = {
    "logistic": Example(
        "binary",
        "Regenerated, seed 456: 200 uniform values of x1, 200 of x2, then Bernoulli outcomes with "
        "coefficients (−1, 2).",
        "The estimates and standard errors match every printed digit, and four gradient-descent counts "
        "match exactly.",
        regression=True,
        model="Logistic",
    ),
    "bulbs_gamma": Example(
        "time",
        "Regenerated, seed 1234: 300 gamma lifetimes of shape 10 and scale 18, censored at 200.",
        "The number censored matches, the estimate matches to three decimals, and the published formula "
        "gives the published standard errors to within 0.1%.",
        model="Gamma",
    ),
    "bulbs_exponential": Example(
        "time",
        "Regenerated, seed 1: 1,000 exponential lifetimes of mean 400, censored at 100.",
        "The estimate and the starting value match every printed digit.",
        model="Exponential",
    ),
    "leukemia": Example(
        "time",
        "Feigl and Zelen (1965): the 17 patients that hw11 prints.",
        "Real data.",
        regression=True,
        intercept=True,
        model="ExponentialRegression",
    ),
    "leukemia_weeks": Example(
        "time",
        "The same patients' survival times, without their cell counts (Feigl and Zelen, 1965).",
        "Real data.",
        file="leukemia",
        model="Weibull",
    ),
    "coins": Example(
        "count",
        "The heads in each of the five sequences of tosses that tut2 prints.",
        "As printed.",
        model="BinomialMixture",
    ),
    "normal_sample": Example(
        "sample",
        "Our own draw, seed 406: 100 normal values of mean 2 and variance 4.",
        "Lab11 fixes no seed and prints no result.",
        model="Normal",
    ),
    "censored_regression": Example(
        "censored",
        "Our own draw, seed 406: 100 standard normal x, with y = 2x plus standard normal noise, censored "
        "at 2.5.",
        "Lab11 fixes no seed and prints no result.",
        regression=True,
        model="CensoredRegression",
    ),
}
