"""One Weibull likelihood in several sets of parameters, to compare Newton's method."""

from typing import Any

import numpy as np
import pandas as pd

from mlelab.fitting import fit_many
from mlelab.fitting.judgement import Fits
from mlelab.foundations.arrays import (
    Array,
    Derivatives,
    outer,
    symmetric,
    unpack,
    vector,
)
from mlelab.models.shared.model import Model
from mlelab.models.weibull import Weibull
from mlelab.solvers.linear import Spectrum


class RateAndShape(Model):
    """P(T > t) = exp(-a t^b), with time measured in multiples of `unit`."""

    names = ("a", "b")
    bounds = ("positive", "positive")

    def __init__(self, weibull: Weibull, unit: float = 1) -> None:
        lived = weibull.time > 0  # a row censored at time 0 adds nothing
        self.n = weibull.n
        self.unit = unit
        self._weight = weibull.weight[lived]
        self._logs = np.log(weibull.time[lived] / unit)
        self._failures = float(weibull.failures)
        self._failed = self.total(weibull.event[lived] * self._logs)

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        a, b = unpack(theta)
        d = self._failures
        powers = np.exp(b[..., None] * self._logs)
        plain, once, twice = (self.total(powers * self._logs**r) for r in range(3))
        log_hazards = d * (np.log(a) + np.log(b / self.unit)) + (b - 1) * self._failed
        return (
            log_hazards - a * plain,
            vector(d / a - plain, d / b + self._failed - a * once),
            symmetric(d / a**2, once, d / b**2 + a * twice),
        )

    def start(self) -> Array:
        """The exponential fit."""
        return vector(self._failures / self.total(np.exp(self._logs)), 1.0)

    def convert(self, shape_and_scale: Array) -> Array:
        shape, scale = unpack(shape_and_scale)
        with np.errstate(all="ignore"):
            return vector(np.clip((scale / self.unit) ** -shape, 1e-300, 1e300), shape)


class Logged(Model):
    """Another model, with the parameters at these positions replaced by their logs."""

    def __init__(self, model: Model, *positions: int) -> None:
        self._model = model
        self._logged = np.isin(np.arange(len(model.names)), positions)
        self.n = model.n
        self._weight = model.weight
        names = list(model.names)
        bounds = list(model.bounds)
        for position in positions:
            names[position] = f"log {names[position]}"
            bounds[position] = "real"
        self.names = tuple(names)
        self.bounds = tuple(bounds)

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        inner = np.where(self._logged, np.exp(theta), theta)
        loglik, score, information = self._model.evaluate(inner, 2)
        slope = np.where(self._logged, inner, 1)
        bend = (score * slope * self._logged)[..., None] * np.eye(len(self.names))
        return loglik, score * slope, information * outer(slope) - bend

    def start(self) -> Array:
        return self.convert(self._model.start())

    def convert(self, theta: Array) -> Array:
        return np.where(self._logged, np.log(theta), theta)


def in_each_form(
    weibull: Weibull, unit: float, starts: Array, **options: Any
) -> dict[str, Fits]:
    """One method in six sets of parameters. The starts are shapes and scales."""
    rates = RateAndShape(weibull, unit)
    forms = []
    for logged in (), (0,), (1,), (0, 1):
        forms.append((Logged(rates, *logged), rates.convert(starts)))
    for logged in (), (0, 1):
        forms.append((Logged(weibull, *logged), starts))
    fits = {}
    for form, unlogged in forms:
        fits[", ".join(form.names)] = fit_many(form, form.convert(unlogged), **options)
    return fits


def compare_forms(fits: dict[str, Fits]) -> pd.DataFrame:
    """For each form, the runs that converge, and those that fail at an indefinite J."""
    rows = []
    for name, runs in fits.items():
        with np.errstate(all="ignore"):
            information = runs.model.information(runs.estimate)
            indefinite = Spectrum.of(information).values[:, 0] < 0
        failed = ~runs.converged
        row = {
            "parameters": name,
            "converge": int(runs.converged.sum()),
            "most iterations": int(runs.iterations[runs.converged].max(initial=0)),
            "fail": int(failed.sum()),
            "of which at an indefinite J": int((failed & indefinite).sum()),
        }
        rows.append(row)
    return pd.DataFrame(rows)
