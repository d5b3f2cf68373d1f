"""Exponential lifetimes whose mean depends on predictors."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from mlelab.foundations.arrays import Array, Index, norm
from mlelab.foundations.errors import DataError
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.lifetimes import require_exposure, require_failure
from mlelab.models.shared.regression import Regression
from mlelab.models.shared.separation import escaping_columns
from mlelab.models.shared.simulation import censor_like
from mlelab.models.shared.tallies import draw_tallies

_SAFE_LOG_RATIO = 300  # time / mean can then be squared without overflow


class ExponentialRegression(Regression):
    """Exponential lifetimes with log(mean) = x'beta.

    The parameters are a coefficient for each column of X. One more unit of a predictor
    multiplies the mean lifetime by exp(coefficient).

    Parameters
    ----------
    X : array_like or DataFrame
        The predictors, one column for each. No intercept is added.
    time : array_like
        The age at which each unit failed, or was last known to be working.
    event : array_like, optional
        1 if the unit failed and 0 if it did not. By default every unit failed.
    counts : array_like, optional
        How many units each row stands for.

    Raises
    ------
    DataError
        If a value is missing or impossible. Fitting raises it if the columns are
        dependent, or if they single out a group with no failures.

    See Also
    --------
    WeibullRegression : For a failure rate that changes with age.

    Examples
    --------
    The first group's mean is 4, and the second's is three times that:

    >>> import numpy as np
    >>> from mlelab import fit, models
    >>> X = [[1, 0], [1, 0], [1, 1], [1, 1]]
    >>> model = models.ExponentialRegression(X, time=[3, 5, 10, 14])
    >>> np.exp(fit(model).estimate).round(3).tolist()
    [4.0, 3.0]
    """

    columns = ("time", "event")

    def __init__(
        self,
        X: ArrayLike,
        time: ArrayLike,
        event: ArrayLike | None = None,
        *,
        counts: ArrayLike | None = None,
    ) -> None:
        rows = Rows(counts, X=X, time=time, event=event)
        super().__init__(X, rows)
        self.time = rows.times()
        self.event = rows.events()

    @cached_property
    def _log_time(self) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(self.time)

    def terms(self, eta: Array, rows: slice | Index) -> Iterator[Array]:
        event = self.event[..., rows]
        # time / mean, in a form that does not overflow merely because the mean would.
        ratio = np.exp(self._log_time[..., rows] - eta)
        yield -event * eta - ratio
        yield ratio - event
        yield ratio

    def start(self) -> Array:
        """Least squares on the log times.

        At an outlier in X, that line can be so far out that time / mean overflows. Then
        try a level line, and last of all zero, which is level without an intercept.
        """
        least_log = self._log_time[self.time > 0].min()
        logs = np.maximum(self._log_time, least_log)
        sloping = logs + np.euler_gamma  # since E(log T) = log(mean) - 0.577...
        level = np.full_like(logs, logs.max())
        start = np.zeros(len(self.names))
        pending = np.array([True])  # for each data set in a stack
        for target in (sloping, level):
            beta = self.design.least_squares(target, self.weight)
            log_ratios = logs - self.design.times(beta)
            safe = log_ratios.max(axis=-1, keepdims=True) < _SAFE_LOG_RATIO
            start = np.where(pending & safe, beta, start)
            pending = pending & ~safe
            if not pending.any():
                break
        return start

    def expected_information(self, theta: Array) -> Array:
        """X'X. Under censoring, a row's `event` stands in for its chance of failing."""
        information = self.design.gram(self.weight * self.event)
        return information + np.zeros((*np.shape(theta), 1))  # one for each theta

    def _completed(self, theta: Array) -> Self:
        """The E-step: a survivor has no memory, so it should last one more mean."""
        mean = np.exp(self.design.times(theta))
        time = self.time + (1 - self.event) * mean
        return self.replace(time=time, event=np.ones_like(self.event))

    def em_step(self, theta: Array) -> Array:
        return np.apply_along_axis(self._em_step, -1, theta)

    def _em_step(self, theta: Array) -> Array:
        """One EM step from one parameter vector. The M-step has no closed form."""
        from scipy.optimize import minimize  # slow to import

        completed = self._completed(theta).working_coordinates()

        def loss(u: Array) -> Array:
            return -completed.evaluate(u, 0)[0]

        def gradient(u: Array) -> Array:
            return -completed.evaluate(u, 1)[1]

        def hessian(u: Array) -> Array:
            return np.nan_to_num(completed.evaluate(u, 2)[2])

        u = completed.from_model(theta)
        if not np.isfinite(completed.evaluate(u, 2)[2]).all():
            return np.full_like(theta, np.nan)
        options = {"gtol": 1e-10 * self.n}
        best = minimize(
            loss, u, jac=gradient, hess=hessian, method="trust-exact", options=options
        )
        u = best.x
        if not best.success:
            # At large n the gain that is left is lost in the rounding of the total, so
            # SciPy gives up. If that is the cause, one short Newton step finishes.
            step = np.linalg.lstsq(hessian(u), -np.nan_to_num(gradient(u)))[0]
            if np.linalg.norm(step) < 1e-5:
                u = u + step
        return completed.to_model(u)

    def complete_information(self, theta: Array) -> Array:
        return self._completed(theta).information(theta)

    def missing_information(self, theta: Array) -> Array:
        return self.design.gram(self.weight * (1 - self.event))

    def _simulate_rows(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self:
        mean = np.exp(self.design.times(theta))
        lifetimes = rng.exponential(mean, (count, self.n))
        time, event = censor_like(self.time, self.event, lifetimes, rng)
        return self.replace(time=time, event=event)

    def _simulate_counts(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self | None:
        mean = np.exp(self.design.times(theta))

        def law(stats: Any, rows: Index) -> Any:
            return stats.expon(scale=mean[rows])

        data = (self.time, self.event, self.weight)
        tallies = draw_tallies(law, *data, count, rng, predictors=self.design.values)
        if tallies is None:
            return None
        stack = self.take(tallies.source)
        stack = stack.replace(time=tallies.values, event=tallies.event)
        return stack.weighted(tallies.counts)

    def check(self) -> None:
        require_failure(self.event)
        require_exposure(self.time)
        super().check()

    def diagnose(self) -> None:
        """Look for a direction in which the means can change for ever at no cost.

        No unit that lasted for a while may have its mean shortened. And taken together,
        the failures' log means must not rise.
        """
        informative = (self.time > 0) | (self.event == 1)
        self.take(np.flatnonzero(informative)).check()
        rows = self.standard_rows()
        # Only a failure at time 0 can offset the others, so only then do counts matter.
        # Otherwise they would just cost digits.
        any_instant = ((self.time == 0) & (self.event == 1)).any()
        weight = self.weight * self.event if any_instant else self.event
        failures = weight @ rows
        if norm(failures) <= 1e-12 * weight.sum():  # nothing but rounding
            failures = np.zeros_like(failures)
        constraints = np.vstack([rows[self.time > 0], -failures])
        _, matrix = self.design.standard
        columns = escaping_columns(constraints, matrix, self.design.constant)
        if columns is None:
            return
        group = "a group with no failures"
        if any_instant:
            group += " or with failures at time 0"
        raise DataError(
            f"no MLE exists: {self.design.listed(columns)} singles out {group}, whose "
            "mean has no finite estimate. Merge that group with another, or drop the "
            "column."
        )
