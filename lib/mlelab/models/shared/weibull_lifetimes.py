"""What `Weibull` and `WeibullRegression` share: their rows, and each row's terms."""

from abc import abstractmethod
from functools import cached_property
from typing import Self

import numpy as np

from mlelab.foundations.arrays import Array, Mask
from mlelab.models.shared import weibull_likelihood as likelihood
from mlelab.models.shared.input_checks import Rows
from mlelab.models.shared.lifetime_records import read_records
from mlelab.models.shared.model import Model
from mlelab.models.shared.simulation import censor_follow_up, inspect_like
from mlelab.models.shared.weibull_likelihood import LOG_ZERO, Term


class WeibullLifetimes(Model):
    """Weibull lifetimes that may be censored in any way, and may enter late.

    A unit was watched from age `entry`, and was working at age `time`. If `event` is
    1, it failed between `time` and `end`; where those are equal, the age is exact. If
    `event` is 0, nothing more is known, and `end` equals `time`.

    `end` is None if no failure is known only by an interval, and `entry` is None if
    all units were watched from age 0. Plain data then pay for neither.
    """

    time: Array
    event: Array
    end: Array | None = None
    entry: Array | None = None

    def _read(self, rows: Rows) -> None:
        self.time, self.event, self.end, self.entry = read_records(rows)
        self._adopt(rows)

    @property
    def columns(self) -> tuple[str, ...]:  # type: ignore[override]
        """The attributes that have a value for each row."""
        names = ("time", "event", "end", "entry")
        return tuple(name for name in names if getattr(self, name) is not None)

    @property
    def upper(self) -> Array:
        """The greatest age at which each unit can have failed. It may be infinite."""
        return np.where(self.event == 1, self._end, np.inf)

    @property
    def _end(self) -> Array:
        return self.time if self.end is None else self.end

    @property
    def _entry(self) -> Array:
        return np.zeros(1) if self.entry is None else self.entry

    @cached_property
    def exact(self) -> Array:
        """1 for each row that failed at a known age, and 0 for the others."""
        return self.event if self.end is None else self.event - self._in_interval

    @cached_property
    def _in_interval(self) -> Array:
        return (self._end > self.time).astype(float)

    @property
    def _survived(self) -> Mask:
        """The rows that were seen to live for a while."""
        return self.time > self._entry

    @property
    def _shape_can_vanish(self) -> bool:
        """Whether the likelihood might stay high as the shape falls to 0.

        It cannot if some unit was watched from new, lasted a while and then failed.
        """
        return not ((self.event == 1) & self._survived & (self._entry == 0)).any()

    @property
    def _plain(self) -> bool:
        """Whether the data have neither intervals nor late entry."""
        return self.end is None and self.entry is None

    @property
    def _needs_careful_start(self) -> bool:
        """Whether this is one data set, not a stack, and its shape may be near 0."""
        if self._plain or self.weight.ndim > 1 or self.event.ndim > 1:
            return False
        return self._shape_can_vanish

    # Ages in logs

    @cached_property
    def _longest(self) -> float:
        return float(self._end.max()) or 1.0

    def _log_ages(self, ages: Array) -> Array:
        """log(age / longest). The ratio keeps the digits of ages that are close."""
        logs = ages / self._longest
        with np.errstate(divide="ignore"):
            np.log(logs, out=logs)
        return np.maximum(logs, LOG_ZERO, out=logs)

    @cached_property
    def _logs(self) -> Array:
        return self._log_ages(self.time)

    @cached_property
    def _end_logs(self) -> Array:
        return self._log_ages(self._end)

    @cached_property
    def _middle_logs(self) -> Array:
        """One log age to stand for each row in a first guess."""
        if self.end is None:
            return self._logs
        return self._log_ages(self.time / 2 + self.end / 2)

    @cached_property
    def _survival_widths(self) -> Array:
        return _log_widths(self._entry, self.time)

    @cached_property
    def _interval_widths(self) -> Array:
        return _log_widths(self.time, self._end)

    # The likelihood. `log_scale` is log(scale / longest), for all rows or for each.

    def _period_terms(self, shape: Array, log_scale: Array, rows: slice) -> Term:
        """The terms for surviving to `time`, and for failing in an interval."""
        weight = self.weight[..., rows]
        z = shape * (self._logs[..., rows] - log_scale)
        widths = None if self.entry is None else self._survival_widths[..., rows]
        survival = likelihood.survival(shape, z, widths, weight)
        if self.end is None:
            return survival
        z = shape * (self._end_logs[..., rows] - log_scale)
        widths = self._interval_widths[..., rows]
        failures = weight * self._in_interval[..., rows]
        return survival.plus(likelihood.interval_failure(shape, z, widths, failures))

    def _terms(self, shape: Array, log_scale: Array, rows: slice) -> Term:
        """The whole log-likelihood of these rows."""
        logs = self._logs[..., rows]
        z = shape * (logs - log_scale)
        log_time = logs + np.log(self._longest)
        failures = self.weight[..., rows] * self.exact[..., rows]
        exact = likelihood.exact_failure(shape, z, log_time, failures)
        return exact.plus(self._period_terms(shape, log_scale, rows))

    def _scores_in_logs(self, shape: float, log_scale: Array) -> tuple[Array, Array]:
        """The score of one unit from each row: in log(scale), and in log(shape)."""
        # Each row becomes a data set of its own, so that nothing is summed.
        columns = {name: getattr(self, name)[:, None] for name in self.columns}
        singles = self.replace(n=1, _weight=None, **columns)
        term = singles._terms(np.array(shape), log_scale[..., None], slice(None))
        return -shape * term.by_z[:, 0], term.by_shape

    # Simulation

    @abstractmethod
    def _shape_and_log_scale(self, theta: Array) -> tuple[float, Array]:
        """The shape, and the log of the scale of all rows or of each."""

    @property
    def _inspected_once(self) -> bool:
        """Whether each unit was looked at once, to see if it had failed yet."""
        return not (self.event * self._survived).any() and not self.exact.any()

    def _draw_lifetimes(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Array:
        """`count` lifetimes for each row, given that it lived to enter."""
        shape, log_scale = self._shape_and_log_scale(theta)
        # The hazard that a unit runs up between entry and failure is standard
        # exponential. It is added in logs, since the hazard at entry can overflow.
        further = np.log(rng.exponential(size=(count, self.rows)))
        with np.errstate(divide="ignore", over="ignore"):
            at_entry = shape * (np.log(self._entry) - log_scale)
            at_failure = np.logaddexp(at_entry, further)
            return np.asarray(np.exp(log_scale + at_failure / shape))

    def _simulate_rows(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self:
        lifetimes = self._draw_lifetimes(theta, count, rng)
        if self.end is None:
            time, event = censor_follow_up(
                self.time, self.event, self.entry, lifetimes, rng
            )
            return self.replace(time=time, event=event)
        if self._inspected_once:
            return self._found(lifetimes <= self.end)
        self._require_one_schedule()
        time, event, end = inspect_like(self.time, self.event, self.end, lifetimes, rng)
        return self.replace(time=time, event=event, end=end)

    def _found(self, failed: Mask) -> Self:
        """Units that were inspected once, at `end`, with other findings."""
        time = np.where(failed, self._entry, self._end)
        return self.replace(time=time, event=failed.astype(float))

    def _simulate_counts(
        self, theta: Array, count: int, rng: np.random.Generator
    ) -> Self | None:
        """For single inspections each row becomes two: the failed, and the working."""
        if not self._inspected_once:
            return None
        shape, log_scale = self._shape_and_log_scale(theta)
        z = shape * (self._end_logs + np.log(self._longest) - log_scale)
        widths = _log_widths(self._entry, self._end)
        lasting = likelihood.survival(np.array(shape), z, widths, np.ones(1))
        chance = -np.expm1(lasting.by_z)  # this term equals its derivative in z
        failed = rng.binomial(self.weight.astype(np.int64), chance, (count, self.rows))
        twice = self.take(np.tile(np.arange(self.rows), 2))
        both = twice._found(np.repeat([True, False], self.rows))
        return both.weighted(np.hstack([failed, self.weight - failed]))

    def _require_one_schedule(self) -> None:
        """Refuse to simulate if the data do not show when units would be inspected."""
        ages = np.union1d(self.time, self._end)
        spanned = ages.searchsorted(self._end) - ages.searchsorted(self.time)
        if self.exact.any():
            cause = "some failures have exact times and others have intervals"
        elif self.entry is not None:
            cause = "units entered late and were then inspected more than once"
        elif (spanned > 1).any():
            cause = "the units were not all inspected at the same ages"
        else:
            return
        raise ValueError(
            f"these data cannot be simulated: {cause}, so they do not show how a "
            "failure at another age would have been recorded. Use the bootstrap that "
            "resamples rows (parametric=False)."
        )


def _log_widths(beginning: Array, end: Array) -> Array:
    """log(log(end / beginning)), to full precision however close the two are.

    It is `LOG_ZERO` for a period of no length, and infinite for one from age 0.
    """
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        widths = np.log(np.log1p((end - beginning) / beginning))
    return np.where(end > beginning, widths, LOG_ZERO)
