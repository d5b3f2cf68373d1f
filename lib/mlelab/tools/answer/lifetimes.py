"""The exponential, Weibull and gamma laws, fitted to the same lifetimes."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import gammainc, gammaincc, gammaincinv, gammaln, ndtri

from mlelab.fitting import fit
from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.solvers.result import Result
from mlelab.tools.answer.misfit import aic
from mlelab.tools.answer.model_choice import build_model
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.data.forms import FORMS
from mlelab.tools.present.words import num

_FAILED = np.array([0.5, 0.1])
"""The shares that have failed by the median life and by the B10 life."""
_GREATEST_HAZARD = 700
"""Beyond this, the chance of surviving is too small for a float."""
_NUDGE = 1e-4
"""For central differences, in standard errors. The error is about its square."""


@dataclass(frozen=True)
class Law:
    """A law of lifetimes. The formulas spare us `scipy.stats`, which loads slowly."""

    name: str
    cumulative_hazard: Callable[[Array, Array], Array]
    """From the parameters and some times."""
    log_lives: Callable[[Array], Array]
    """From the parameters to the logs of the mean, median and B10 life."""

    def hazard(self, theta: Array, time: Array) -> Array:
        """The cumulative hazard, kept finite."""
        with np.errstate(divide="ignore", over="ignore"):
            return np.minimum(self.cumulative_hazard(theta, time), _GREATEST_HAZARD)


def _weibull_hazard(theta: Array, time: Array) -> Array:
    shape, scale = theta
    return np.asarray((time / scale) ** shape)


def _weibull_log_lives(theta: Array) -> Array:
    shape, scale = theta
    log_mean = gammaln(1 + 1 / shape)
    log_quantiles = np.log(-np.log1p(-_FAILED)) / shape
    return np.asarray(np.log(scale) + np.append(log_mean, log_quantiles))


def _exponential_hazard(theta: Array, time: Array) -> Array:
    return np.asarray(time / theta[0])


def _exponential_log_lives(theta: Array) -> Array:
    return _weibull_log_lives(np.append(1, theta))


def _gamma_hazard(theta: Array, time: Array) -> Array:
    shape, scale = theta
    failed = gammainc(shape, time / scale)
    surviving = gammaincc(shape, time / scale)
    # Whichever of the two is the smaller has the more digits.
    hazard: Array = np.where(failed < 0.5, -np.log1p(-failed), -np.log(surviving))
    return hazard


def _gamma_log_lives(theta: Array) -> Array:
    shape, scale = theta
    return np.asarray(np.log(scale * np.append(shape, gammaincinv(shape, _FAILED))))


LAWS = {
    "exponential": Law("exponential", _exponential_hazard, _exponential_log_lives),
    "weibull": Law("Weibull", _weibull_hazard, _weibull_log_lives),
    "gamma": Law("gamma", _gamma_hazard, _gamma_log_lives),
}
"""By the name of the model."""


def fit_each_law(
    dataset: Dataset, fitted: str, result: Result
) -> dict[str, Result | None]:
    """Each law that can take these data, with None if it has no maximum for them.

    The model named `fitted` has its `result` already.
    """
    only_weibull = dataset.upper is not None or dataset.entry is not None
    fits: dict[str, Result | None] = {}
    for name in ["weibull"] if only_weibull else LAWS:
        fits[name] = None
        with suppress(DataError):
            run = result if name == fitted else fit(build_model(dataset, FORMS[name]))
            if run.converged:
                fits[name] = run
    return fits


def lives(law: Law, result: Result) -> Array:
    """Rows for the mean, median and B10 life: the estimate and its 95% interval.

    The interval is Wald's, made on the log scale by the delta method.
    """
    with np.errstate(all="ignore"):
        slopes = []
        # A step along a column of `root` is one standard error, whatever the units.
        for step in _NUDGE * result.root.T:
            above = law.log_lives(result.estimate + step)
            below = law.log_lives(result.estimate - step)
            slopes.append((above - below) / (2 * _NUDGE))
        margin = ndtri(0.975) * np.linalg.norm(slopes, axis=0)
        centre = law.log_lives(result.estimate)
        return np.exp(np.column_stack([centre, centre - margin, centre + margin]))


def side_by_side(fits: dict[str, Result | None]) -> pd.DataFrame:
    """A column of text for each law."""
    quantities = ["log-likelihood", "AIC", "mean life", "median life", "B10 life"]
    table = {"quantity": quantities}
    for name, result in fits.items():
        law = LAWS[name]
        if result is None:
            table[law.name] = ["no maximum", "–", "–", "–", "–"]
            continue
        cells = [f"{x:,.2f}".replace("-", "−") for x in (result.loglik, aic(result))]
        for estimate, low, high in lives(law, result):
            cells.append(f"{num(estimate)} ({num(low)} to {num(high)})")
        table[law.name] = cells
    return pd.DataFrame(table)
