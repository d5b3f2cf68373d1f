"""Weibull lifetimes."""

from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import digamma, gammaln, logsumexp, softmax

from mlelab.foundations.arrays import (
    Array,
    Derivatives,
    Mask,
    in_basis,
    slices,
    symmetric,
    unpack,
    vector,
)
from mlelab.foundations.errors import DataError
from mlelab.models.shared import weibull_existence, weibull_profile
from mlelab.models.shared.coordinates import Coordinates, from_logs
from mlelab.models.shared.design_matrix import Design
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.lifetimes import ShapeAndScale
from mlelab.models.shared.tail_functions import log_gamma_survival
from mlelab.models.shared.weibull_lifetimes import WeibullLifetimes
from mlelab.models.shared.weibull_likelihood import Term, exact_failure, plain_survival

_LOG_RATIO_RANGE = 30  # one EM step may change the shape by a factor of up to e^30


class Weibull(WeibullLifetimes, ShapeAndScale):  # type: ignore[misc]
    """Weibull lifetimes: P(T > t) = exp(-(t / scale) ** shape).

    The parameters are the shape and the scale. The failure rate rises with age if the
    shape is above 1, and falls if it is below. A row says one of four things:

    ===================================  =========  ==========  ==============
    The unit                             `time`     `upper`     `event`
    ===================================  =========  ==========  ==============
    failed at age t                      t          t, or none  1
    was still working at age t           t          none        0
    failed between ages a and b          a          b           1
    had already failed at age b          0          b           1
    ===================================  =========  ==========  ==============

    Parameters
    ----------
    time : array_like
        The age at which each unit failed, or was last known to be working.
    event : array_like, optional
        1 if the unit failed and 0 if it did not. By default every unit failed, or if
        `upper` is given, every unit that has an upper limit.
    counts : array_like, optional
        How many units each row stands for.
    upper : array_like, optional
        An age by which the unit had failed. NaN, None or infinity means none.
    entry : array_like, optional
        The age at which the unit came under observation; 0 by default. Give it if
        units that failed before then would be missing from the data.

    Raises
    ------
    DataError
        If a value is impossible, or a row contradicts itself. Fitting raises it if the
        likelihood has no maximum.

    Notes
    -----
    The parametric bootstrap must know how a failure at any age would have been
    recorded. With intervals, it therefore needs each unit to have been inspected once,
    or all on one schedule. EM takes neither intervals nor late entry.

    Examples
    --------
    >>> from mlelab import fit, models
    >>> model = models.Weibull([2, 5, 9, 12, 12, 7], event=[1, 1, 1, 0, 0, 1])
    >>> fit(model).estimate.round(2)
    array([ 1.54, 10.8 ])

    Eight units were inspected every two years, and two were still working at the end:

    >>> time = [0, 2, 2, 4, 6, 6, 8, 10]
    >>> upper = [2, 4, 4, 6, 8, 8, None, None]
    >>> fit(models.Weibull(time, upper=upper)).estimate.round(3)
    array([1.489, 7.127])
    """

    costly = True

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        *,
        counts: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> None:
        self._read(Rows(counts, time=time, event=event, upper=upper, entry=entry))

    @cached_property
    def _mean_failure_log(self) -> Array:
        return self.failure_total(self._middle_logs) / np.maximum(self.failures, 1)

    @cached_property
    def _exact_failures(self) -> tuple[Array, Array]:
        """How many failures have exact times, and the mean of their `_logs`."""
        if self.end is None:
            return self.failures, self._mean_failure_log
        count = self.total(self.exact)
        return count, self.total(self.exact * self._logs) / np.maximum(count, 1)

    def _in_logs(self, shape: Array, log_scale: Array) -> Derivatives:
        """The log-likelihood, and its derivatives in log(shape) and log(scale)."""
        each_shape = shape[..., None]
        each_log_scale = log_scale[..., None]
        # The term for an exact failure is linear in its log time, so all of them
        # together are one row at their mean.
        count, mean_log = self._exact_failures
        z = each_shape * (mean_log[..., None] - each_log_scale)
        log_time = mean_log[..., None] + np.log(self._longest)
        total = _summed(exact_failure(each_shape, z, log_time, count[..., None]))
        for rows in slices(self.rows):
            if self._plain:
                z = self._logs[..., rows] - each_log_scale
                z *= each_shape
                term = plain_survival(z, self.weight[..., rows])
            else:
                term = _summed(self._period_terms(each_shape, each_log_scale, rows))
            total = total.plus(term)
        score = vector(total.by_shape, -shape * total.by_z)
        information = symmetric(
            -total.by_shape_twice, shape * total.mixed, -(shape**2) * total.by_z_twice
        )
        return total.loglik, score, information

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        shape, scale = unpack(theta)
        return from_logs(self._in_logs(shape, np.log(scale / self._longest)), theta)

    def row_scores(self, theta: Array) -> Array:
        shape, scale = theta
        log_scale = np.log(scale / self._longest)
        by_log_scale, by_log_shape = self._scores_in_logs(shape, log_scale)
        return vector(by_log_shape / shape, by_log_scale / scale)

    def working_coordinates(self) -> Coordinates:
        """The logs of both parameters, for times whose logs have a spread of 1."""
        spread = -float(np.median(self._mean_failure_log)) or 1.0
        function = partial(Weibull._standard, longest=self._longest, spread=spread)
        origin = np.log([1 / spread, self._longest])
        return Coordinates(self, function, origin, np.diag([1, spread]))

    def _standard(
        self, u: Array, order: int, *, longest: float, spread: float
    ) -> Derivatives:
        """`evaluate` in `coordinates`. Part of a stack has its own longest time."""
        log_shape, log_scale = unpack(u)
        shape = np.exp(log_shape) / spread
        log_scale = spread * log_scale + np.log(longest / self._longest)
        return in_basis(self._in_logs(shape, log_scale), np.diag([1, spread]))

    def start(self) -> Array:
        """For plain data, a lower bound on the shape, with the best scale for it.

        A failure in an interval is put at its middle.
        """
        shape = np.where(self.has_spread, -1 / self._mean_failure_log, np.nan)
        if self._needs_careful_start and np.isfinite(shape):
            peak = weibull_profile.descend(self, np.ones((self.rows, 1)), float(shape))
            return vector(peak.shape, np.exp(peak.gamma[0] / peak.shape))
        hazards = np.exp(shape[..., None] * self._middle_logs)
        if self.entry is not None:
            hazards -= np.exp(shape[..., None] * self._log_ages(self.entry))
        per_failure = self.total(hazards) / self.failures
        return vector(shape, self._longest * per_failure ** (1 / shape))

    @cached_property
    def has_spread(self) -> Mask:
        """Whether some unit is known to have outlasted the first failure."""
        if self._plain:
            return super().has_spread
        present = self.weight > 0
        last_working = np.where(present & self._survived, self.time, 0).max(axis=-1)
        first_failed = np.where(present, self.upper, np.inf).min(axis=-1)
        if self.entry is None:
            return np.asarray(last_working > first_failed)
        # With late entry and no exact failure, there can be a maximum even so.
        no_exact_failure = self._exact_failures[0] == 0
        return np.asarray((last_working > first_failed) | no_exact_failure)

    def check(self) -> None:
        if not self.failures or self.end is not None:
            weibull_existence.require_failure_and_survival(self)
        if self.end is None:
            super().check()
        elif not self.has_spread:
            raise DataError(
                "no MLE exists: every unit could have failed at the same age, "
                f"{self.upper.min():g}. That leaves no spread, so nothing stops the "
                "shape from growing. Add inspections at other ages, or hold the shape "
                "at a known value."
            )

    def diagnose(self) -> None:
        if self._plain:  # `check` is then the whole story
            return
        intercept = Design(np.ones((self.rows, 1)), ("intercept",))
        weibull_existence.diagnose(self, intercept)
        shape, scale = self.start()
        if not 1e-300 < scale < 1e300:
            raise DataError(
                f"the best shape is so near 0, about {shape:.1g}, that the scale is "
                "beyond the range of floating point. WeibullRegression with a column "
                "of ones fits the same model, and gives the log of the scale."
            )

    def em_step(self, theta: Array) -> Array:
        if not self._plain:
            self._lacks("EM step for data with intervals or late entry")
        return np.apply_along_axis(self._em_step, -1, theta)

    def _em_step(self, theta: Array) -> Array:
        """One EM step from one parameter vector.

        W = (T / scale) ** shape is standard exponential. If the new shape is r times
        the old, the E-step needs E(W ** r), which for a survivor is a gamma tail.
        """
        from scipy.optimize import brentq  # slow to import

        shape, scale = theta
        log_w = shape * (self._logs - np.log(scale / self._longest))
        censored = self.event == 0
        censored_w = np.maximum(np.exp(log_w[censored]), 1e-300)  # a time may be 0
        limits, position = np.unique(censored_w, return_inverse=True)

        def e_step(r: float) -> tuple[Array, Array]:
            """For each row, log(count * E(W ** r)) and its derivative in r."""
            tail = log_gamma_survival(1 + r, limits)
            log_moment = r * log_w
            log_moment[censored] = (tail.value + gammaln(1 + r) + limits)[position]
            slope = log_w.copy()
            slope[censored] = (tail.first + digamma(1 + r))[position]
            return log_moment + np.log(self.weight), slope

        _, expected_log_w = e_step(0)
        mean_log_w = self.total(expected_log_w) / self.n

        def profile_score(log_r: float) -> float:
            """The M-step's equation for r, once the scale is eliminated."""
            log_moment, slope = e_step(np.exp(log_r))
            return float(np.exp(-log_r) + mean_log_w - softmax(log_moment) @ slope)

        reach = _LOG_RATIO_RANGE
        if not profile_score(-reach) > 0 > profile_score(reach):
            return np.full(2, np.nan)
        r = np.exp(brentq(profile_score, -reach, reach, xtol=1e-14))
        log_moment, _ = e_step(r)
        log_mean_moment = logsumexp(log_moment) - np.log(self.n)
        new_shape = r * shape
        return vector(new_shape, scale * np.exp(log_mean_moment / new_shape))

    def _shape_and_log_scale(self, theta: Array) -> tuple[float, Array]:
        return theta[0], np.log(theta[1])

    def _law(self, stats: Any, theta: Array) -> Any:
        return stats.weibull_min(theta[0], scale=theta[1])

    def draw(
        self, theta: Array, size: tuple[int, int], rng: np.random.Generator
    ) -> Array:
        return np.asarray(theta[1] * rng.weibull(theta[0], size))

    def _simulate_rows(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self:
        if self._plain:
            return ShapeAndScale._simulate_rows(self, theta, count, rng)
        return super()._simulate_rows(theta, count, rng)

    def _simulate_counts(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self | None:
        if self._plain:
            return ShapeAndScale._simulate_counts(self, theta, count, rng)
        return super()._simulate_counts(theta, count, rng)


def _summed(term: Term) -> Term:
    """The term with every field summed over rows, as suits one scale for all."""
    by_z = term.by_z.sum(axis=-1)
    by_z_twice = term.by_z_twice.sum(axis=-1)
    mixed = term.mixed.sum(axis=-1)
    return Term(*term[:3], by_z, by_z_twice, mixed)
