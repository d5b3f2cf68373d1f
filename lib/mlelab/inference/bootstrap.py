"""The bootstrap: refit the model to resampled or simulated data."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np
from scipy.special import ndtr, ndtri

from mlelab.fitting import fit, refit
from mlelab.foundations.arguments import Seed, generator, whole_number
from mlelab.foundations.arrays import Array, norm, slices
from mlelab.foundations.errors import DataError
from mlelab.inference.wald import critical_value
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result

Kind = Literal["percentile", "basic", "bca", "studentised"]
_CELLS_AT_ONCE = 2**20
_JACKKNIFE_ROWS, _JACKKNIFE_OBSERVATIONS = 2000, 100_000


@dataclass(frozen=True, eq=False, repr=False)
class Bootstrap:
    model: Model
    result: Result
    """The fit to the data as they are."""
    estimates: Array
    """One row for each resample that has an MLE."""
    standard_errors: Array
    """Each of those resamples' own standard errors."""
    failed: int
    """How many resamples had no MLE. Everything else here is conditional on having one."""

    @property
    def resamples(self) -> int:
        return len(self.estimates) + self.failed

    @cached_property
    def _deviations(self) -> Array:
        shifted = self.estimates - self.estimates[0]  # so that equal estimates give exactly 0
        return np.asarray(shifted - shifted.mean(axis=0))

    @property
    def se(self) -> Array:
        return np.asarray(norm(self._deviations.T) / np.sqrt(len(self.estimates) - 1))

    @property
    def monte_carlo_error(self) -> Array:
        """The standard error of `se`: how much it would change with another seed."""
        standardised = self._deviations / np.where(self.se > 0, self.se, 1)
        return np.asarray(self.se * (standardised**2).std(axis=0) / (2 * np.sqrt(len(self.estimates))))

    def interval(self, kind: Kind = "percentile", level: float = 0.95) -> Array:
        """A row (low, high) for each parameter."""
        z = critical_value(level) * np.array([-1, 1])
        estimate = self.result.estimate
        match kind:
            case "percentile":
                limits = np.quantile(self.estimates, ndtr(z), axis=0)
            case "basic":
                limits = 2 * estimate - np.quantile(self.estimates, ndtr(-z), axis=0)
            case "studentised":
                pivots = (self.estimates - estimate) / self.standard_errors
                limits = estimate - self.result.se * np.quantile(pivots, ndtr(-z), axis=0)
            case "bca":
                levels = self._bca_levels(z)
                self._warn_if_extreme(levels, kind)
                return np.array([np.quantile(each, pair) for each, pair in zip(self.estimates.T, levels)])
            case _:
                raise ValueError(f"unknown interval {kind!r}: choose from {', '.join(get_args(Kind))}")
        self._warn_if_extreme(ndtr(z), kind)
        return np.asarray(limits.T)

    def _warn_if_extreme(self, levels: Array, kind: str) -> None:
        """The k-th least of B resamples estimates the quantile k / (B + 1), so none lies further out."""
        tail = max(np.minimum(levels, 1 - levels).min(), 1e-16)
        if (len(self.estimates) + 1) * tail < 1 - 1e-9:
            needed, ample = np.ceil(1 / tail - 1.000001), float(f"{10 / tail:.2g}")
            warnings.warn(
                f"a limit of this {kind} interval lies beyond the most extreme of {len(self.estimates):,} "
                f"resamples, so the interval is too short. It needs at least {needed:,.0f} resamples, and "
                f"about {ample:,.0f} would do well",
                stacklevel=3,
            )

    def _bca_levels(self, z: Array) -> Array:
        gaps = self.estimates - self.result.estimate
        gaps[np.abs(gaps) < 1e-9 * self.result.se] = 0
        below = (gaps < 0).mean(axis=0) + (gaps == 0).mean(axis=0) / 2
        if not ((self.se > 0) & (below > 0) & (below < 1)).all():
            raise DataError(
                "the BCa interval is undefined: the resampled estimates do not vary on both sides of the "
                "estimate"
            )
        bias = ndtri(below)[:, None]
        stretch = 1 - self._acceleration[:, None] * (bias + z)
        if not (stretch > 0).all():
            raise DataError(
                "the BCa interval is undefined: the jackknife's estimates are constant or too skewed"
            )
        return np.asarray(ndtr(bias + (bias + z) / stretch))

    def _influences(self, data: Model) -> Array:
        """How far one observation from each row moves the estimate."""
        if data.rows > _JACKKNIFE_ROWS or data.n > _JACKKNIFE_OBSERVATIONS:
            # One Newton step then does as well as a refit, whose change would be lost in its tolerance.
            coordinates = data.coordinates()
            peak = coordinates.from_model(self.result.estimate)
            information = coordinates.evaluate(peak[None], 2)[2][0]
            return coordinates.row_scores(peak) @ np.linalg.solve(information, coordinates.jacobian(peak).T)
        parts = [
            refit(data.weighted(data.weight - (np.arange(data.rows) == left[:, None])))
            for left in data.batches(data.rows)
        ]
        if not all(part.converged.all() for part in parts):
            raise DataError("the BCa interval is undefined: leaving out one row can leave data with no MLE")
        estimates = np.concatenate([part.estimate for part in parts])
        return np.asarray(np.average(estimates, axis=0, weights=data.weight) - estimates)

    @cached_property
    def _acceleration(self) -> Array:
        """A sixth of the skewness of the jackknife's influences."""
        data = self.model.centred(self.result.estimate).merged()
        times, influence = data.weight, self._influences(data) / self.se
        with np.errstate(invalid="ignore"):
            return np.asarray(times @ influence**3 / (6 * (times @ influence**2) ** 1.5))

    def __repr__(self) -> str:
        rows = zip(self.result.names, self.se, self.monte_carlo_error)
        lines = [f"{name}: standard error {se:.5g} ± {error:.2g}" for name, se, error in rows]
        return "\n".join(
            [f"Bootstrap of {self.resamples:,} resamples, {self.failed:,} of which failed", *lines]
        )


def bootstrap(model: Model, resamples: int = 2000, seed: Seed = 0, *, parametric: bool = False) -> Bootstrap:
    """Refit to rows drawn with replacement or, if `parametric`, to data simulated from the fit.

    Resamples with no MLE are left out, counted in `failed`, and reported by a warning.
    """
    resamples = whole_number(resamples, "resamples", 2)
    rng = generator(seed, np.random.SFC64)  # NumPy's quickest generator
    result = fit(model)
    if not result.converged:
        raise ValueError(f"the bootstrap needs a fit to start from. {result.message}")
    estimates, errors = [], []
    data = model.centred(result.estimate)
    stacks = _simulated(data, result, resamples, rng) if parametric else _resampled(data, resamples, rng)
    for stack in stacks:
        fits = refit(stack)
        kept = fits.converged
        estimates.append(fits.estimate[kept])
        errors.append(fits.se[kept])
    failed = resamples - sum(map(len, estimates))
    if resamples - failed < 2:
        raise DataError(f"{failed:,} of {resamples:,} resamples have no MLE, which leaves too few to use")
    if failed:
        message = f"{failed:,} of {resamples:,} resamples failed (no MLE), and are left out"
        warnings.warn(message, stacklevel=2)
    return Bootstrap(model, result, np.concatenate(estimates), np.concatenate(errors), failed)


def _batch_sizes(resamples: int, rows: int) -> list[int]:
    """Resamples are made a few at a time, so that memory does not grow with their number."""
    at_once = max(1, _CELLS_AT_ONCE // rows)
    return [min(at_once, resamples - done) for done in range(0, resamples, at_once)]


def _simulated(model: Model, result: Result, resamples: int, rng: np.random.Generator) -> Iterator[Model]:
    if type(model).simulate is not Model.simulate:  # a user's simulator need not know of counts
        model = model.repeated()
    rows = model.rows
    if rows != model.n:
        rows = model.simulate(result.estimate, 1, np.random.default_rng(0)).rows
    return (model.simulate(result.estimate, count, rng) for count in _batch_sizes(resamples, rows))


def _resampled(model: Model, resamples: int, rng: np.random.Generator) -> Iterator[Model]:
    """Stacks of resamples, each as a count for every row. A much-tied row's count is drawn all at once."""
    merged = model.merged()
    ties = merged.weight
    tied = (ties >= 16) | (len(ties) == 1)
    singles = np.repeat(np.flatnonzero(~tied), ties[~tied].astype(int))
    data = merged.take(np.append(singles, np.flatnonzero(tied)))
    shares = np.append(ties[tied], len(singles)) / model.n
    short = "uint16" if len(singles) < 2**12 else int  # short random numbers are quicker to make
    batches = _batch_sizes(resamples, data.rows)
    table = np.empty((batches[0], data.rows))  # reused, so each stack is good only until the next
    for count in batches:
        drawn, counts = rng.multinomial(model.n, shares, count), table[:count]
        for part in slices(count, 1 + 2**15 // data.rows):
            sizes = drawn[part, -1]
            cells = np.repeat(np.arange(len(sizes)) * data.rows, sizes)
            cells += rng.integers(max(len(singles), 1), size=len(cells), dtype=short)
            counts[part] = np.bincount(cells, minlength=len(sizes) * data.rows).reshape(len(sizes), -1)
        counts[:, len(singles) :] = drawn[:, :-1]
        yield data.weighted(counts)
