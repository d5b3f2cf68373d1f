"""The tests of fit that suit each model, and what to try next if one fails."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from mlelab import models
from mlelab.fitting import fit
from mlelab.foundations.errors import DataError
from mlelab.solvers.result import Result
from mlelab.tools.answer import misfit, residuals
from mlelab.tools.answer.lifetimes import LAWS
from mlelab.tools.answer.misfit import Hazards, Test, aic
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.data.forms import FORMS
from mlelab.tools.present.words import num


class Remedy(NamedTuple):
    """Something to try next."""

    words: str
    model: str = ""
    """The model of `mlelab fit` to try, if the words give the purpose of that."""


class Check(NamedTuple):
    """A test, with what to say if it fails."""

    test: Test
    fault: str
    remedy: Remedy


@dataclass
class Assessment:
    """How well a model fits."""

    checks: list[Check] = field(default_factory=list)
    better_law: tuple[str, Remedy] | None = None
    """A sentence on a law whose AIC is far lower, and how to fit it."""
    untested: str = "These data leave no room for a test of the fit."
    """Why no test was made, if none was."""

    @property
    def _failed(self) -> list[Check]:
        return [check for check in self.checks if check.test.fails]

    @property
    def faults(self) -> list[str]:
        """A sentence for each misfit that is both beyond chance and large."""
        faults = [f"{check.fault} ({check.test})." for check in self._failed]
        if self.better_law:
            faults.append(self.better_law[0])
        return faults

    @property
    def remedies(self) -> list[Remedy]:
        """What to try next, with no model or advice twice, and the models first."""
        found = [check.remedy for check in self._failed]
        if self.better_law:
            found.insert(0, self.better_law[1])
        distinct = {remedy.model or remedy.words: remedy for remedy in found}
        return sorted(distinct.values(), key=lambda remedy: not remedy.model)

    @property
    def verdict(self) -> str:
        """What the tests found, for a model that has no faults."""
        made = [check.test for check in self.checks if check.test.freedom > 0]
        if not made:
            return self.untested
        worst = min(made, key=lambda test: test.p)
        found = "no clear misfit"
        if worst.p < misfit.LEVEL:
            found = "a misfit that is real but small"
        return f"The tests of fit find {found} (at worst, {worst})."


_BENDS = (
    "The errors follow a pattern along the predictions, as when a predictor acts "
    "through a curve"
)
_ADD_A_CURVE = Remedy("Add a column that holds the square or the log of a predictor.")
_ANOTHER_LAW = Remedy(
    "Look for a mixture of causes or batches, and fit each apart. Any other law can be "
    "fitted in Python, with mlelab.models.Custom."
)
_NO_SCHEDULE = (
    "No test of fit is made, since some failures are known only to an interval: a test "
    "would need every time at which each unit was to be inspected."
)


def assess(
    dataset: Dataset,
    model: models.Model,
    name: str,
    result: Result,
    laws: dict[str, Result | None],
) -> Assessment:
    """Test the fit of the model that `mlelab fit` calls `name`.

    `laws` holds each law's fit, if the model is one of them.
    """
    if isinstance(model, models.CensoredRegression):
        return _censored_regression(dataset, model, result)
    match FORMS[name].kind:
        case "binary":
            return _logistic(dataset, result)
        case "sample":
            return _normal(dataset, result)
        case "count":
            return _mixture(dataset, result)
    if residuals.inspected_once(dataset):
        return _inspections(dataset, name, result)
    if residuals.has_intervals(dataset):
        return Assessment(untested=_NO_SCHEDULE)
    if name in LAWS:
        return _one_law(dataset, name, result, laws)
    return _lifetime_regression(dataset, name, result)


def _logistic(dataset: Dataset, result: Result) -> Assessment:
    chances = residuals.logistic_chances(dataset, result)
    parameters = len(result.estimate)
    calibration = Check(misfit.calibration(chances, parameters), _BENDS, _ADD_A_CURVE)
    return Assessment([calibration, _dispersion(chances, parameters)])


def _dispersion(chances: misfit.Chances, parameters: int) -> Check:
    test = misfit.dispersion(chances, parameters)
    inflation = np.sqrt(max(test.deviance, 0) / max(test.freedom, 1))
    fault = "Groups of like cases stray farther from the fit than binomial counts would"
    remedy = (
        "Look for a missing predictor that differs between the groups. Failing that, "
        f"multiply each standard error by {num(inflation, 2)}."
    )
    return Check(test, fault, Remedy(remedy))


def _inspections(dataset: Dataset, name: str, result: Result) -> Assessment:
    chances = residuals.inspection_chances(dataset, name, result)
    parameters = len(result.estimate)
    test = misfit.calibration(chances, parameters)
    fault = "The shares that had failed do not rise with age as the Weibull law expects"
    calibration = Check(test, fault, _for_a_wrong_law(dataset, name))
    return Assessment([calibration, _dispersion(chances, parameters)])


def _for_a_wrong_law(dataset: Dataset, name: str) -> Remedy:
    """Lifetimes often fit no law because they differ by a column that is not used."""
    has_predictors = name in LAWS and dataset.spare_predictors
    lists_every_unit = not (dataset.request and dataset.request.get("units"))
    if has_predictors and lists_every_unit and _suits_weibull(dataset):
        purpose = "To let the other columns explain the times"
        return Remedy(purpose, "weibull-regression")
    return _ANOTHER_LAW


def _suits_weibull(dataset: Dataset) -> bool:
    instant = (dataset.y == 0) & (dataset.event == 1)
    return dataset.upper is not None or not instant.any()


def _constant_rate(dataset: Dataset, hazards: Hazards, freer: str) -> list[Check]:
    """The likelihood-ratio test of an exponential against the Weibull model `freer`."""
    kept = hazards.end > 0
    rows = (hazards.end[kept], hazards.event[kept])
    try:
        constant = fit(models.Exponential(*rows, counts=hazards.counts[kept]))
        free = fit(models.Weibull(*rows, counts=hazards.counts[kept]))
    except DataError:
        return []
    shape = free.estimate[0]
    trend = "rises with age, as in wear-out" if shape > 1 else "falls with age"
    fault = (
        f"The failure rate {trend}: the Weibull shape is about {num(shape, 2)}, where "
        "a constant rate gives 1"
    )
    remedy = Remedy("To let the failure rate change with age", freer)
    if not _suits_weibull(dataset):
        remedy = Remedy(
            "Write half the unit of measurement for each failure at time 0, and then "
            f"fit the model {freer}."
        )
    test = Test(2 * (free.loglik - constant.loglik), 1, float(hazards.failures.sum()))
    return [Check(test, fault, remedy)]


def _one_law(
    dataset: Dataset, name: str, result: Result, laws: dict[str, Result | None]
) -> Assessment:
    hazards = residuals.lifetime_hazards(dataset, name, result)
    checks = []
    if name == "exponential":
        checks += _constant_rate(dataset, hazards, "weibull")
    test = misfit.in_distribution(hazards, len(result.estimate))
    law = LAWS[name].name
    fault = f"The failures are not spread over time as the {law} law expects"
    checks.append(Check(test, fault, _for_a_wrong_law(dataset, name)))

    aics = {other: aic(run) for other, run in laws.items() if run}
    best = min(aics, key=aics.__getitem__)
    gain = aics[name] - aics[best]
    # A gain of 10 is decisive (Burnham and Anderson, 2002). As in the tests, it must
    # also be large beside the number of failures.
    if gain <= 10 + hazards.failures.sum() / 100:
        return Assessment(checks)
    fault = f"The {LAWS[best].name} law has an AIC lower by {num(gain, 3)}."
    return Assessment(
        checks, (fault, Remedy("To fit the law with the lowest AIC", best))
    )


def _lifetime_regression(dataset: Dataset, name: str, result: Result) -> Assessment:
    hazards = residuals.lifetime_hazards(dataset, name, result)
    if name == "exponential-regression":
        checks = _constant_rate(dataset, hazards, "weibull-regression")
        scatter = misfit.in_distribution(hazards, 1)
        fault = "The times do not scatter as exponential ones do"
        remedy = checks[0].remedy if checks else _ANOTHER_LAW
    else:
        checks = []
        scatter = misfit.in_distribution(hazards, 2)
        fault = "The times do not scatter as Weibull ones do"
        remedy = _ANOTHER_LAW
    pattern = misfit.along(residuals.linear_predictor(dataset, result), hazards)
    checks.append(Check(scatter, fault, remedy))
    checks.append(Check(pattern, _BENDS, _ADD_A_CURVE))
    return Assessment(checks)


def _censored_regression(
    dataset: Dataset, model: models.CensoredRegression, result: Result
) -> Assessment:
    hazards, means = residuals.normal_hazards(dataset, model, result)
    remedy = Remedy("If the response is skewed, fit its log or its square root.")
    scatter = misfit.in_distribution(hazards, 2)
    normality = Check(scatter, "The residuals are not normal", remedy)
    pattern = Check(misfit.along(means, hazards), _BENDS, _ADD_A_CURVE)
    return Assessment([normality, pattern])


def _normal(dataset: Dataset, result: Result) -> Assessment:
    x = dataset.y
    mean, variance = result.estimate
    shares = np.linspace(0, 1, misfit.group_count(dataset.n) + 1)[1:-1]
    quantiles = mean + np.sqrt(variance) * ndtri(shares)
    # Cut halfway between values that rounding allows, or it would seem a misfit.
    grain = residuals.grain(x)
    steps = np.floor((quantiles - x.min()) / grain) + 0.5
    edges = np.unique(x.min() + grain * steps)
    observed = np.bincount(np.searchsorted(edges, x), dataset.counts, len(edges) + 1)
    below = ndtr((edges - mean) / np.sqrt(variance))
    expected = dataset.n * np.diff([0, *below, 1])
    test = misfit.compare(observed, expected, len(edges) - 1 if len(edges) > 2 else 0)
    fault = "The values are not spread as normal ones are"
    remedy = Remedy(
        "Look in the plot for skew, outliers or two peaks. Skewed positive values may "
        "suit the model gamma, or be normal once their logs are taken."
    )
    return Assessment([Check(test, fault, remedy)])


def _mixture(dataset: Dataset, result: Result) -> Assessment:
    # Each row's place in its own distribution is uniform, once it is spread over the
    # jump that the row makes (Czado, Gneiting and Held, 2009).
    low = residuals.mixture_distribution(dataset.y - 1, dataset.trials, result)
    high = residuals.mixture_distribution(dataset.y, dataset.trials, result)
    low = np.minimum(low, 1 - 1e-12)  # so that a far outlier falls in an end group
    high = np.maximum(high, 1e-12)
    jump = np.maximum(high - low, 1e-15)
    count = misfit.group_count(dataset.n)
    edges = np.linspace(0, 1, count + 1)
    below = [dataset.counts @ np.clip((edge - low) / jump, 0, 1) for edge in edges]
    expected = np.full(count, dataset.n / count)
    test = misfit.compare(np.diff(below), expected, count - 1 if count > 2 else 0)
    fault = "The counts are not spread as two equally likely binomials would be"
    remedy = Remedy(
        "Unequal shares, or more than two probabilities, can be fitted in Python, with "
        "mlelab.models.Custom."
    )
    return Assessment([Check(test, fault, remedy)])
