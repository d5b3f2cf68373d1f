"""One Weibull likelihood in several sets of parameters, for comparing Newton's method across them."""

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

    names, bounds = ("a", "b"), ("positive", "positive")

    def __init__(self, weibull: Weibull, unit: float = 1) -> None:
        lived = weibull.time > 0  # a row censored at time 0 adds nothing
        self.n, self.unit, self._weight = weibull.n, unit, weibull.weight[lived]
        self._logs, self._failures = np.log(weibull.time[lived] / unit), float(weibull.failures)
        self._failed = self.total(weibull.event[lived] * self._logs)

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        (a, b), d = unpack(theta), self._failures
        powers = np.exp(b[..., None] * self._logs)
        plain, once, twice = (self.total(powers * self._logs**r) for r in range(3))
        return (
            d * (np.log(a) + np.log(b / self.unit)) + (b - 1) * self._failed - a * plain,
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
        self._model, self._logged = model, np.isin(np.arange(len(model.names)), positions)
        self.n, self._weight = model.n, model.weight
        self.names = tuple(f"log {name}" if log else name for name, log in zip(model.names, self._logged))
        self.bounds = tuple("real" if log else bound for bound, log in zip(model.bounds, self._logged))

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


def in_each_form(weibull: Weibull, unit: float, starts: Array, **options: Any) -> dict[str, Fits]:
    """The same method from the same starts, given as shapes and scales, in six sets of parameters."""
    rates = RateAndShape(weibull, unit)
    forms = [(Logged(rates, *logs), rates.convert(starts)) for logs in [(), (0,), (1,), (0, 1)]]
    forms += [(Logged(weibull, *logs), starts) for logs in [(), (0, 1)]]
    return {", ".join(form.names): fit_many(form, form.convert(at), **options) for form, at in forms}


def compare_forms(fits: dict[str, Fits]) -> pd.DataFrame:
    """For each form, the runs that converge, and the failures that end at an indefinite information."""
    rows = []
    for name, runs in fits.items():
        with np.errstate(all="ignore"):
            indefinite = Spectrum.of(runs.model.information(runs.estimate)).values[:, 0] < 0
        failed = ~runs.converged
        most = int(runs.iterations[~failed].max(initial=0))
        rows.append([name, int((~failed).sum()), most, int(failed.sum()), int((failed & indefinite).sum())])
    header = ["parameters", "converge", "most iterations", "fail", "of which at an indefinite J"]
    return pd.DataFrame(rows, columns=header)
