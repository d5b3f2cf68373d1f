"""The bootstrap: refit the model to resampled or simulated data."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np
from scipy.special import ndtr, ndtri

from mlelab.fitting import fit
from mlelab.fitting.sandwich import ALL_BUT_ZERO, warn_all_but_zero
from mlelab.foundations.arguments import Seed, generator, whole_number
from mlelab.foundations.arrays import Array, long_norm
from mlelab.foundations.errors import DataError, warn
from mlelab.inference.jackknife import acceleration
from mlelab.inference.refitting import estimates_and_errors
from mlelab.inference.resampling import resampled, simulated
from mlelab.inference.wald import critical_value
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result, Status

Kind = Literal["percentile", "basic", "bca", "studentised"]


@dataclass(frozen=True, eq=False, repr=False)
class Bootstrap:
    """The estimates from many resamples, as `bootstrap` returns them."""

    model: Model
    result: Result
    """The fit to the data as they are."""
    estimates: Array
    """One row for each resample that has an MLE."""
    standard_errors: Array
    """Each of those resamples' own standard errors; NaN if its MLE is on a bound."""
    failed: int
    """How many resamples had no MLE. All else here is conditional on having one."""

    @property
    def resamples(self) -> int:
        """How many resamples were made."""
        return len(self.estimates) + self.failed

    @cached_property
    def _deviations(self) -> Array:
        shifted = self.estimates - self.estimates[0]  # so equal estimates give just 0
        return np.asarray(shifted - shifted.mean(axis=0))

    @cached_property
    def se(self) -> Array:
        """The standard deviation of the resamples' estimates."""
        length = long_norm(self._deviations.T)
        return np.asarray(length / np.sqrt(len(self.estimates) - 1))

    @property
    def monte_carlo_error(self) -> Array:
        """The standard error of `se`: how much it would change with another seed."""
        standardised = self._deviations / np.where(self.se > 0, self.se, 1)
        of_variance = (standardised**2).std(axis=0) / np.sqrt(len(self.estimates))
        return np.asarray(self.se * of_variance / 2)

    def interval(self, kind: Kind = "percentile", level: float = 0.95) -> Array:
        """A confidence interval for each parameter.

        Parameters
        ----------
        kind : {"percentile", "basic", "bca", "studentised"}, default "percentile"
            See Davison and Hinkley, Bootstrap Methods and their Application, chapter 5.
        level : float, default 0.95
            The confidence level.

        Returns
        -------
        ndarray
            A row (low, high) for each parameter.

        Raises
        ------
        DataError
            If these data leave the BCa or the studentised interval undefined.
        """
        z = critical_value(level) * np.array([-1, 1])
        levels = ndtr(z)
        estimate = self.result.estimate
        match kind:
            case "percentile":
                limits = np.quantile(self.estimates, levels, axis=0)
            case "basic":
                limits = 2 * estimate - np.quantile(self.estimates, ndtr(-z), axis=0)
            case "studentised":
                pivots = np.quantile(self._pivots(), ndtr(-z), axis=0)
                limits = estimate - self.result.se * pivots
            case "bca":
                levels = self._bca_levels(z)
                each_pair = map(np.quantile, self.estimates.T, levels)
                limits = np.transpose(list(each_pair))
            case _:
                kinds = ", ".join(get_args(Kind))
                raise ValueError(f"unknown interval {kind!r}: choose from {kinds}")
        self._warn_if_extreme(levels, kind)
        return np.asarray(limits.T)

    def _pivots(self) -> Array:
        """Each resample's error, in its own standard errors."""
        regular = np.isfinite(self.standard_errors).all(axis=1)
        if not self.result.converged or regular.sum() < 2:
            raise DataError(
                "the studentised interval is undefined: an estimate on a bound has no "
                "standard error. Use the percentile or the profile interval"
            )
        if not regular.all():
            warn(
                f"{np.count_nonzero(~regular):,} resamples have their MLE on a bound, "
                "with no standard error, so the studentised interval leaves them out. "
                "The percentile interval counts them"
            )
        errors = self.estimates[regular] - self.result.estimate
        return np.asarray(errors / self.standard_errors[regular])

    def _warn_if_extreme(self, levels: Array, kind: str) -> None:
        """The least of B resamples estimates the quantile 1 / (B + 1), and no less."""
        tail = max(np.minimum(levels, 1 - levels).min(), 1e-16)
        needed = np.ceil(1 / tail - 1 - 1e-6)  # 1 / 0.025 is a hair over 40
        if len(self.estimates) < needed:
            ample = float(f"{10 / tail:.2g}")
            warn(
                f"a limit of this {kind} interval lies beyond the most extreme of "
                f"{len(self.estimates):,} resamples, so the interval is too short. It "
                f"needs at least {needed:,.0f} resamples, and about {ample:,.0f} would "
                "do well"
            )

    def _bca_levels(self, z: Array) -> Array:
        """For each parameter, the quantiles that allow for its bias and skewness."""
        gaps = self.estimates - self.result.estimate
        # A resample that equals the data may differ in its fit's last few digits.
        gaps[np.abs(gaps) < 1e-6 * self.se] = 0
        below = (gaps < 0).mean(axis=0) + (gaps == 0).mean(axis=0) / 2
        if not ((self.se > 0) & (below > 0) & (below < 1)).all():
            raise DataError(
                "the BCa interval is undefined: the resampled estimates do not vary on "
                "both sides of the estimate"
            )
        bias = ndtri(below)[:, None]
        stretch = 1 - self._acceleration[:, None] * (bias + z)
        if not (stretch > 0).all():
            raise DataError(
                "the BCa interval is undefined: the jackknife's estimates are constant "
                "or too skewed"
            )
        return np.asarray(ndtr(bias + (bias + z) / stretch))

    @cached_property
    def _acceleration(self) -> Array:
        return acceleration(self.model, self.result, self.se)

    def __repr__(self) -> str:
        lines = [
            f"Bootstrap of {self.resamples:,} resamples, "
            f"{self.failed:,} of which failed"
        ]
        for name, se, error in zip(self.result.names, self.se, self.monte_carlo_error):
            lines.append(f"{name}: standard error {se:.5g} ± {error:.2g}")
        return "\n".join(lines)


def bootstrap(
    model: Model, resamples: int = 2000, seed: Seed = 0, *, parametric: bool = False
) -> Bootstrap:
    """Refit a model to many resamples of its data.

    A resample whose MLE is on a bound counts like any other. One with no MLE is left
    out, counted in `failed`, and reported by a warning.

    Parameters
    ----------
    model : Model
        A likelihood with its data.
    resamples : int, default 2000
        How many to make.
    seed : int or numpy.random.Generator, default 0
        Chooses the resamples.
    parametric : bool, default False
        Simulate data from the fit, rather than draw rows with replacement.

    Returns
    -------
    Bootstrap
        With `se`, its `monte_carlo_error`, `estimates`, `standard_errors`, `failed`
        and `interval(kind, level)`.

    Raises
    ------
    DataError
        If the data, or nearly all the resamples, have no MLE.
    ValueError
        If the fit to the data fails, or the model cannot be resampled or simulated.

    Examples
    --------
    >>> from mlelab import bootstrap, models
    >>> times = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3]
    >>> found = bootstrap(models.Exponential(times), resamples=20_000)
    >>> found.se.round(1), found.interval("percentile").round(1)
    (array([0.7]), array([[2.5, 5.4]]))
    """
    resamples = whole_number(resamples, "resamples", 2)
    rng = generator(seed, np.random.SFC64)  # NumPy's quickest generator
    result = fit(model)
    if result.status == Status.BOUNDARY:
        warn(
            "the estimate is on a bound, where the bootstrap can understate its error: "
            "compare `profile_interval`"
        )
    elif not result.converged:
        raise ValueError(f"the bootstrap needs a fit to start from. {result.message}")
    if parametric:
        stacks = simulated(model, result.estimate, resamples, rng)
    else:
        stacks = resampled(model, resamples, rng)

    estimates_by_stack = []
    errors_by_stack = []
    for stack in stacks:
        estimates, errors = estimates_and_errors(stack, result)
        estimates_by_stack.append(estimates)
        errors_by_stack.append(errors)
    estimates = np.concatenate(estimates_by_stack)
    errors = np.concatenate(errors_by_stack)
    failed = resamples - len(estimates)
    share = f"{failed:,} of {resamples:,} resamples"
    if len(estimates) < 2:
        raise DataError(f"{share} have no MLE, which leaves too few to use")
    if failed:
        warn(f"{share} failed (no MLE), and are left out")
    found = Bootstrap(model, result, estimates, errors, failed)
    if result.converged and (ratio := _least_ratio(found)) < ALL_BUT_ZERO:
        warn_all_but_zero("bootstrap", ratio)
    return found


def _least_ratio(found: Bootstrap) -> float:
    """The least ratio of a bootstrap standard error to the model's own."""
    result = found.result
    count, size = found.estimates.shape
    if size == 1 or count < 5 * size:  # too few to show every combination
        return float((found.se / result.se).min())
    in_errors = (found.estimates - result.estimate) / result.se
    standardised = np.linalg.solve(result.root / result.se[:, None], in_errors.T)
    least_variance = np.linalg.eigvalsh(np.cov(standardised))[0]
    return float(np.sqrt(max(least_variance, 0)))
