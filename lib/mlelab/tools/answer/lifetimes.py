"""The exponential, Weibull and gamma laws, fitted to the same lifetimes."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from mlelab import models
from mlelab.fitting import fit
from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.models.shared.lifetimes import Lifetimes
from mlelab.solvers.result import Result
from mlelab.tools.answer.misfit import Assessment, Test, aic, in_distribution
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.present.exercises import derivative
from mlelab.tools.present.figures import plots
from mlelab.tools.present.words import num

_LAWS: dict[type[Lifetimes], tuple[str, Callable[[Array], Any]]] = {
    models.Exponential: ("exponential", lambda theta: stats.expon(scale=theta[0])),
    models.Weibull: ("Weibull", lambda theta: stats.weibull_min(theta[0], scale=theta[1])),
    models.Gamma: ("gamma", lambda theta: stats.gamma(theta[0], scale=theta[1])),
}


def _fits(dataset: Dataset) -> dict[type[Lifetimes], Result]:
    """Those laws that have a maximum for these data."""
    found = {}
    for family in _LAWS:
        with suppress(DataError):
            found[family] = fit(family(dataset.y, dataset.event, counts=dataset.counts))
    return {family: result for family, result in found.items() if result.converged}


def lives(family: type[Lifetimes], result: Result) -> Array:
    """Rows for the mean, median and B10 life: the estimate, and a Wald interval made on the log scale."""

    def logs(errors: Array) -> Array:
        law = _LAWS[family][1](result.estimate + result.root @ errors)
        return np.asarray(np.log([law.mean(), *law.ppf([0.5, 0.1])]))

    centre = np.zeros(len(result.estimate))
    with np.errstate(all="ignore"):
        se = np.linalg.norm(derivative(logs, centre), axis=1)
        return np.asarray(np.exp(logs(centre)[:, None] + se[:, None] * [0, -1.959964, 1.959964]))


def side_by_side(dataset: Dataset) -> pd.DataFrame:
    fits, table = _fits(dataset), {"": ["log-likelihood", "AIC", "mean life", "median life", "B10 life"]}
    for family, (name, _) in _LAWS.items():
        table[name] = ["no maximum", *"––––"]
        if result := fits.get(family):
            spans = [f"{num(x)} ({num(low)} to {num(high)})" for x, low, high in lives(family, result)]
            table[name] = [f"{result.loglik:,.2f}".replace("-", "−"), f"{aic(result):,.2f}", *spans]
    return pd.DataFrame(table).rename(columns={"": "quantity"})


def constant_rate(time: Array, event: Array, counts: Array) -> list[tuple[Test, str]]:
    """The likelihood-ratio test of an exponential against a Weibull, where there is one."""
    kept = time > 0
    try:
        constant, free = (
            fit(family(time[kept], event[kept], counts=counts[kept]))
            for family in (models.Exponential, models.Weibull)
        )
    except DataError:
        return []
    shape = free.estimate[0]
    trend = "rises with age, as in wear-out" if shape > 1 else "falls with age"
    words = f"The failure rate {trend}: the Weibull shape is {num(shape, 3)}, where a constant rate gives 1"
    return [(Test(2 * (free.loglik - constant.loglik), 1, float(counts @ event)), words)]


def survival(dataset: Dataset, family: type[Lifetimes]) -> Assessment | None:
    fits, (time, event, counts) = _fits(dataset), (dataset.y, dataset.event, dataset.counts)
    if family not in fits:
        return None
    figure, panel = plots.panels(height=2.3)
    plots.survival(panel, time, event, dataset.response, counts)
    times = np.linspace(0, time.max(), 200)
    for k, (each, result) in enumerate(fits.items()):
        name, law = _LAWS[each]
        look = {"color": plots.COLOURS["newton"], "linewidth": 2} if each is family else {"linewidth": 1}
        dashes = "-" if each is family else [":", "--", "-."][k]
        panel.plot(
            times, law(result.estimate).sf(times), linestyle=dashes, label=name, **{"color": plots.INK} | look
        )
    name, law = _LAWS[family]
    fitted = law(fits[family].estimate)
    if (lowest := fitted.sf(time.max())) > 0.6:  # few have failed, so show the top alone
        panel.set_ylim(1 - 1.5 * (1 - lowest), 1 + (1 - lowest) / 20)
    with np.errstate(divide="ignore"):
        hazard = np.minimum(-fitted.logsf(time), 700)
    test = in_distribution(hazard, event, counts, len(fits[family].estimate))
    tests = [(test, f"The failures are not spread over time as the {name} law expects")]
    if family is models.Exponential:
        tests = constant_rate(time, event, counts) + tests
    shows = "The fitted survival curves, over the Kaplan–Meier estimate, which assumes no law."
    rival = min(fits, key=lambda each: aic(fits[each]))
    gain = aic(fits[family]) - aic(fits[rival])
    better = [f"The {_LAWS[rival][0]} law has an AIC lower by {num(gain, 3)}."]
    return Assessment(figure, shows, tests, better * bool(gain > 10 + counts @ event / 100))
