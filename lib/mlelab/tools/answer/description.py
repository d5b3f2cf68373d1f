"""All that is said of a fit. The console and the page both show this."""

import warnings
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from mlelab import models
from mlelab.fitting import fit
from mlelab.inference.summary import summary
from mlelab.solvers.result import Result
from mlelab.tools.answer import lifetimes, residuals
from mlelab.tools.answer.assessment import Assessment, assess
from mlelab.tools.answer.misfit import aic
from mlelab.tools.answer.model_choice import in_the_tables_terms
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.data.forms import FORMS
from mlelab.tools.data.wording import Answer
from mlelab.tools.present.words import listing, num

_FITTED = {
    "logistic": "Logistic regression: the log-odds of {} are linear in the predictors.",
    "exponential": "An exponential law for {}, which means a constant failure rate.",
    "gamma": "A gamma law for {}.",
    "weibull": "A Weibull law for {}.",
    "normal": "A normal law for {}.",
    "exponential-regression": (
        "Exponential times: the log of the mean of {} is linear in the predictors."
    ),
    "weibull-regression": (
        "Weibull times: the log of the scale of {} is linear in the predictors."
    ),
    "censored-regression": (
        "A Tobit regression: {} is linear in the predictors, with normal errors."
    ),
    "binomial-mixture": (
        "Each count of {} is binomial, with one of two equally likely probabilities."
    ),
    "": "The chapter's model for {}.",
}
_RATIOS = {
    "logistic": ("odds ratio", "the odds"),
    "exponential-regression": ("time ratio", "the mean time"),
    "weibull-regression": ("time ratio", "the lifetime"),
}
"""For each model that has them: what exp(coefficient) is called, and what it scales."""


@dataclass(frozen=True)
class Description:
    """A fit to a user's table. Its sentences are plain text, with the user's names."""

    dataset: Dataset
    model: models.Model
    name: str
    """What `mlelab fit` calls the model. It is empty for a notebook's own model."""
    result: Result
    laws: dict[str, Result | None]
    """If the model is a law of lifetimes, each such law's fit."""
    assessment: Assessment | None

    @property
    def title(self) -> str:
        return FORMS[self.name].title_for(self.dataset.name)

    @property
    def fitted(self) -> str:
        """What the model is."""
        if self.dataset.upper is not None:  # no one column holds the response
            return _FITTED[self.name].format("the lifetime")
        return _FITTED[self.name].format(f"'{self.dataset.response}'")

    @property
    def censoring(self) -> str:
        """How many observations are not exact, if any."""
        data = self.dataset
        sizes = {"censored": data.counts @ (1 - data.event)}
        if data.upper is not None:
            sizes["known only to an interval"] = data.counts @ np.isfinite(data.upper)
        if data.entry is not None:
            sizes["watched from a late entry"] = data.counts @ (data.entry > 0)
        clauses = []
        for kind, size in sizes.items():
            if size:
                clauses.append(f"{size:,.0f} {'is' if size == 1 else 'are'} {kind}")
        return f"Of the observations, {listing(clauses)}." if clauses else ""

    @property
    def likelihood(self) -> str:
        loglik = self.result.loglik
        criterion = aic(self.result)
        words = f"The log-likelihood is {loglik:,.2f} and AIC is {criterion:,.2f}"
        has_groups = len(self.dataset.y) < self.dataset.n
        binomial = self.name == "logistic" or residuals.inspected_once(self.dataset)
        if has_groups and binomial:  # R's glm would add the binomial coefficients
            words += ", counting each outcome on its own"
        return f"{words}."

    @property
    def faults(self) -> list[str]:
        return self.assessment.faults if self.assessment else []

    def next_steps(self, with_folders: bool) -> list[Answer]:
        """What to try about the faults: each command with its purpose, or advice.

        A page that is handed on should name the file without its folders.
        """
        request = self.dataset.request
        if request and not with_folders:
            request = replace(request, path=self.dataset.name)
        steps = []
        for words, model in self.assessment.remedies if self.assessment else []:
            if not model:
                steps.append((words, ""))
            elif request:
                steps.append((request.command(model), words))
            else:
                steps.append((f"mlelab fit {model} FILE", words))
        return steps

    def estimates(self) -> tuple[pd.DataFrame, list[str]]:
        """The table of estimates, and sentences that explain its columns."""
        with warnings.catch_warnings(action="ignore"):  # we say if it is irregular
            found = summary(self.result)
        table = found.rename(columns={"lower": "95% from", "upper": "to"})
        table = table.drop(columns=["z", "p"]).reset_index()
        notes = ["Maximum-likelihood estimates, with Wald intervals."]
        if found["z"].notna().any():
            table["z"] = [f"{z:.2f}" if np.isfinite(z) else None for z in found["z"]]
            table["p"] = [_p_value(p) for p in found["p"]]
            notes.append("Each z and p tests whether the coefficient is 0.")
        if self.name in _RATIOS and any(ratios := self._ratios(found)):
            ratio, subject = _RATIOS[self.name]
            table[ratio] = ratios
            notes.append(
                f"The {ratio} is the factor by which one more unit of the predictor "
                f"multiplies {subject}."
            )
        return table, notes

    def _ratios(self, found: pd.DataFrame) -> list[str | None]:
        """exp(coefficient) with its interval. The intercept and a shape have none."""
        ratios: list[str | None] = [None] * len(found)
        limits = found[["estimate", "lower", "upper"]].to_numpy()
        X = self.dataset.X.to_numpy()
        for j in np.flatnonzero((X[0] != X).any(axis=0)):
            ratios[j] = _ratio(*limits[j])
        return ratios

    def lives(self) -> tuple[pd.DataFrame, list[str]]:
        """For a law of lifetimes: the table of lives, and sentences that explain it."""
        if len(self.laws) > 1:
            notes = [
                "The three lifetime laws, with 95% intervals.",
                "A lower AIC is a better fit, and differences under 2 mean little.",
            ]
        else:
            notes = [
                "Lives, with 95% intervals.",
                "Of the three laws, only the Weibull takes intervals and late entry.",
            ]
        notes.append("B10 is the time by which a tenth have failed.")
        return lifetimes.side_by_side(self.laws), notes


def describe(dataset: Dataset, model: models.Model) -> Description:
    """Fit the model by the library's default method, and test the fit."""
    with in_the_tables_terms(dataset):
        result = fit(model)
    names = [form.name for form in FORMS.values() if form.model == type(model).__name__]
    name = names[0] if names else ""
    laws = {}
    if name in lifetimes.LAWS:
        laws = lifetimes.fit_each_law(dataset, name, result)
    assessment = None
    if name and np.isfinite(result.loglik) and (not laws or laws[name]):
        assessment = assess(dataset, model, name, result, laws)
    return Description(dataset, model, name, result, laws, assessment)


def _p_value(p: float) -> str | None:
    if np.isnan(p):
        return None
    return f"{p:.4f}" if p >= 1e-4 else "<0.0001"


def _ratio(coefficient: float, low: float, high: float) -> str:
    """With enough digits to tell the ends apart, however near 1 the ratio is."""
    with np.errstate(all="ignore"):
        wanted = np.nan_to_num(3 - np.log10(3 * (high - low)))
        ratios = np.exp([coefficient, low, high])
    digits = int(np.clip(wanted, 3, 9))
    if np.all((ratios > 1e-4) & (ratios < 100)):
        estimate, first, last = (f"{x:#.{digits}g}".rstrip(".") for x in ratios)
    else:
        estimate, first, last = (num(x, digits) for x in ratios)
    return f"{estimate} ({first} to {last})"
