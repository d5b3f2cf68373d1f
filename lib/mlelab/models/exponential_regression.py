"""Exponential lifetimes whose mean depends on predictors."""

from collections.abc import Iterator
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Index, norm
from mlelab.foundations.errors import DataError
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.lifetimes import require_exposure, require_failure
from mlelab.models.shared.regression import Regression
from mlelab.models.shared.separation import escaping_columns
from mlelab.models.shared.simulation import censor_like, draw_tallies


class ExponentialRegression(Regression):
    """log(mean) = x'beta. One parameter for each column of X; no intercept is added."""

    columns = ("time", "event")

    def __init__(
        self,
        X: ArrayLike,
        time: ArrayLike,
        event: ArrayLike | None = None,
        *,
        counts: ArrayLike | None = None,
    ) -> None:
        super().__init__(X, rows := Rows(counts, X=X, time=time, event=event))
        self.time, self.event = rows.times(), rows.events()

    @cached_property
    def _log_time(self) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(self.time)

    def terms(self, eta: Array, rows: slice | Index) -> Iterator[Array]:
        event = self.event[..., rows]
        ratio = np.exp(self._log_time[..., rows] - eta)  # time / mean
        yield -event * eta - ratio
        yield ratio - event
        yield ratio

    def start(self) -> Array:
        logs = np.maximum(self._log_time, self._log_time[self.time > 0].min())
        # At an outlier in X a line can be so far out that time / mean overflows. Then try a level line, and
        # last of all zero, since without an intercept no other line is level.
        start, pending = np.zeros(len(self.names)), np.array([True])
        for target in (logs + np.euler_gamma, np.full_like(logs, logs.max())):
            line = self.design.least_squares(target, self.weight)
            safe = (logs - self.design.times(line)).max(axis=-1, keepdims=True) < 300
            start, pending = np.where(pending & safe, line, start), pending & ~safe
            if not pending.any():
                break
        return start

    def expected_information(self, theta: Array) -> Array:
        """X'X. Under censoring, each row's `event` stands in for its chance of being seen to fail."""
        return self.design.gram(self.weight * self.event) + np.zeros((*np.shape(theta), 1))

    def _completed(self, theta: Array) -> Self:
        """The E-step: a survivor has no memory, so it is expected to last one more mean."""
        time = self.time + (1 - self.event) * np.exp(self.design.times(theta))
        return self.replace(time=time, event=np.ones_like(self.event))

    def em_step(self, theta: Array) -> Array:
        return np.apply_along_axis(self._em_step, -1, theta)

    def _em_step(self, theta: Array) -> Array:
        from scipy.optimize import minimize

        coordinates = self._completed(theta).coordinates()
        u = coordinates.from_model(theta)
        if not np.isfinite(coordinates.evaluate(u, 2)[2]).all():
            return np.full_like(theta, np.nan)
        best = minimize(
            lambda u: -coordinates.evaluate(u, 0)[0],
            u,
            jac=lambda u: -coordinates.evaluate(u, 1)[1],
            hess=lambda u: np.nan_to_num(coordinates.evaluate(u, 2)[2]),
            method="trust-exact",
            options={"gtol": 1e-10 * self.n},
        )
        if not best.success:  # at large n, the gain that is left is lost in the rounding of the total
            _, score, information = coordinates.evaluate(best.x, 2)
            step = np.linalg.lstsq(np.nan_to_num(information), np.nan_to_num(score))[0]
            best.x += step * (norm(step) < 1e-5)
        return coordinates.to_model(best.x)

    def complete_information(self, theta: Array) -> Array:
        return self._completed(theta).information(theta)

    def missing_information(self, theta: Array) -> Array:
        return self.design.gram(self.weight * (1 - self.event))

    def _simulate_counts(self, theta: Array, count: int, rng: np.random.Generator) -> Self | None:
        mean = np.exp(self.design.times(theta))
        data = self.time, self.event, self.weight
        new = draw_tallies(
            lambda stats, rows: stats.expon(scale=mean[rows]),
            *data,
            count,
            rng,
            predictors=self.design.values,
        )
        return new and self.take(new.source).replace(time=new.values, event=new.event).weighted(new.counts)

    def _simulate_rows(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        lifetimes = rng.exponential(np.exp(self.design.times(theta)), (count, self.n))
        time, event = censor_like(self.time, self.event, lifetimes, rng)
        return self.replace(time=time, event=event)

    def check(self) -> None:
        require_failure(self.event)
        require_exposure(self.time)
        super().check()

    def diagnose(self) -> None:
        self.take(np.flatnonzero(self.time + self.event)).check()  # a unit censored at time 0 says nothing
        # Lengthening every mean is free if, taken together, the failures' means stay as they are.
        rows, matrix = self.standard_rows(), self.design.standard[1]
        instant = ((self.time == 0) & (self.event == 1)).any()
        # Only a failure at time 0 can offset the others, so only then do counts matter. They cost digits.
        weight = self.weight * self.event if instant else self.event
        failures = weight @ rows
        failures *= norm(failures) > 1e-12 * weight.sum()
        columns = escaping_columns(np.vstack([rows[self.time > 0], -failures]), matrix, self.design.constant)
        if columns is not None:
            raise DataError(
                f"no MLE exists: {self.design.listed(columns)} singles out a group with no failures"
                f"{' or with failures at time 0' if instant else ''}, whose mean has no finite estimate. "
                "Merge that group with another, or drop the column."
            )
