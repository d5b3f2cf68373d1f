"""Put the page together."""

import warnings

import numpy as np
import pandas as pd

from mlelab import models
from mlelab.fitting import fit
from mlelab.inference.summary import summary
from mlelab.models.shared.lifetimes import Lifetimes
from mlelab.solvers.result import Result
from mlelab.tools.answer import lifetimes, pictures
from mlelab.tools.answer.misfit import Assessment, aic
from mlelab.tools.common.escaping import plain
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.present.figures import plots
from mlelab.tools.present.page import Page
from mlelab.tools.present.words import num

_FITTED = {
    models.Logistic: "A logistic regression of {}: the log-odds of a success are linear in the predictors.",
    models.ExponentialRegression: "Exponential times: the log-mean of {} is linear in the predictors.",
    models.CensoredRegression: "A Tobit regression: {} is linear in the predictors, with normal errors.",
    models.Exponential: "An exponential distribution for {}, which means a constant failure rate.",
    models.Gamma: "A gamma distribution for {}.",
    models.Weibull: "A Weibull distribution for {}.",
    models.Normal: "A normal distribution for {}.",
    models.BinomialMixture: "Each count of {} is binomial, with one of two equally likely probabilities.",
}


def write(page: Page, dataset: Dataset, model: models.Model) -> None:
    best = fit(model)
    assessment = _assess(dataset, model, best) if np.isfinite(best.loglik) else None
    fitted = _FITTED.get(type(model), "The chapter's model for {}.").format(f"'{plain(dataset.response)}'")
    censored = int(dataset.counts @ (1 - dataset.event))
    page.say(f"""**What was fitted.** {fitted} {
        f"Of the observations, {censored:,} are censored." * bool(censored)
    }
    The log-likelihood is
    {best.loglik:,.2f} and AIC is {aic(best):,.2f}{
        ", counting each outcome on its own" * (isinstance(model, models.Logistic) and model.rows < model.n)
    }. {"" if best.converged else f"**The fit is not at a regular maximum.** {best.message}"}""")
    if assessment and assessment.faults:
        page.say(f"""> **Warning: this model fits badly.** {" ".join(assessment.faults)} Do not rely on the
        estimates or intervals below without a better model.""")
    _estimates(page, model, best)
    if isinstance(model, Lifetimes):
        caption = """The three lifetime laws, with 95% intervals. A lower AIC is a better fit, and differences
        under 2 mean little. B10 is the time by which a tenth have failed."""
        page.table("answer-lives", lifetimes.side_by_side(dataset), caption, ",.2f")
    if assessment:
        page.figure("answer-fit", plots.legend(assessment.figure), assessment.caption)


def _assess(dataset: Dataset, model: models.Model, best: Result) -> Assessment | None:
    match model:
        case models.Logistic():
            return pictures.calibration(dataset, best)
        case Lifetimes():
            return lifetimes.survival(dataset, type(model))
        case models.ExponentialRegression():
            return pictures.exponential_residuals(dataset, best)
        case models.CensoredRegression():
            return pictures.normal_residuals(dataset, best, model)
        case models.Normal():
            return pictures.histogram(dataset, best)
        case models.BinomialMixture():
            return pictures.proportions(dataset, best)
    return None


def _estimates(page: Page, model: models.Model, best: Result) -> None:
    with warnings.catch_warnings(action="ignore"):  # the page says so itself if the fit is irregular
        found = summary(best)
    table = found.rename(columns={"lower": "95% from", "upper": "to"}).reset_index()
    caption, tested = "Maximum-likelihood estimates, with Wald intervals.", found.z.notna().to_numpy()
    if tested.any():
        table["z"] = [f"{z:.2f}" if np.isfinite(z) else None for z in found.z]
        table["p"] = [None if np.isnan(p) else f"{p:.4f}" if p >= 1e-4 else "<0.0001" for p in found.p]
        caption += " Each z and p tests whether the coefficient is 0."
    else:
        table = table.drop(columns=["z", "p"])
    if isinstance(model, models.Logistic | models.ExponentialRegression):
        odds = isinstance(model, models.Logistic)
        name, subject = ("odds ratio", "the odds") if odds else ("time ratio", "the mean time")
        with np.errstate(over="ignore"):
            ratios = np.exp(found[["estimate", "lower", "upper"]].to_numpy())
        table[name] = pd.Series(map(_ratio, ratios)).mask(table.index == model.design.constant, None)
        caption += f" The {name} is the factor by which one more unit of the predictor multiplies {subject}."
    page.table("answer-estimates", table, caption)


def _ratio(values: np.ndarray) -> str:
    """With enough digits to tell the ends apart, since a predictor in small units gives a ratio near 1."""
    estimate, low, high = values
    with np.errstate(all="ignore"):
        digits = int(np.clip(np.nan_to_num(3 - np.log10(np.log(high / low) * 3)), 3, 9))
    return f"{num(estimate, digits)} ({num(low, digits)} to {num(high, digits)})"
