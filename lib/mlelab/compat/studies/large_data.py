"""Simulated data sets of any size, and the cost of fitting them roughly by SGD."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy.special import expit

from mlelab.compat.runs import manageable
from mlelab.fitting import fit, fit_many
from mlelab.foundations.arrays import Array, Index
from mlelab.foundations.errors import DataError
from mlelab.models.logistic import Logistic
from mlelab.solvers.result import Result
from mlelab.tools.present.runs import timed

_ROWS_AT_ONCE = 50_000


def enlarged(model: Logistic, sizes: Sequence[int], seed: int) -> Iterator[Logistic]:
    """Data simulated from the fitted model, as counts on a few of its rows.

    A set that has no MLE is skipped.
    """
    small: Any = manageable(model, 200)
    X = small.design.values
    rng = np.random.default_rng(seed)
    chances = expit(X @ fit(model).estimate)
    outcomes = np.repeat([1, 0], len(X))
    for size in sizes:
        cases = rng.multinomial(size, small.weight / small.n)
        ones = rng.binomial(cases, chances)
        counts = np.concatenate([ones, cases - ones])
        try:
            large = Logistic(np.vstack([X, X]), outcomes, counts=counts)
            if fit(large).converged:
                yield large
        except DataError:
            continue


class _Tallied(Logistic):
    """Draws its own batches as a count for each row, at a cost that does not grow."""

    size: int
    rng: np.random.Generator

    def batch_score(self, theta: Array, rows: Index) -> Array:
        X = self.design.values
        tallies = self.rng.multinomial(self.size, self.weight / self.n, len(theta))
        residuals = self.y - expit(theta @ X.T)
        return np.asarray((tallies * residuals) @ X / self.size)


def many_runs(model: Logistic, start: Any, options: Mapping[str, Any]) -> list[Result]:
    """As many runs of the library's SGD as a second or two allows, from 20 to 400.

    A batch that outnumbers the rows, which carry counts, is drawn with replacement.
    """
    rows_a_step = options["batch_size"]
    if rows_a_step > model.rows:
        model = _Tallied(model.design.values, model.y, counts=model.weight)
        model.size = options["batch_size"]
        model.rng = np.random.default_rng(options["seed"])
        rows_a_step = model.rows
        options = {**options, "batch_size": 1}
    runs = int(np.clip(_ROWS_AT_ONCE // rows_a_step, 20, 400))
    return list(fit_many(model, [start] * runs, **options))


def crossing(noisy: Array, target: float) -> int:
    """The iteration at which a falling curve meets a target, by a local power law."""
    rough = int((noisy > target).sum())
    if not 10 <= rough < len(noisy):
        return rough
    nearby = np.arange(2 * rough // 3, min(3 * rough // 2, len(noisy)))
    slope, height = np.polyfit(np.log(nearby), np.log(noisy[nearby] / target), 1)
    if not slope < -0.1:  # too flat to say where it crosses
        return rough
    return int(np.clip(np.exp(-height / slope), nearby[0], nearby[-1]).round())


def costs(
    model: Logistic,
    start: Any,
    repeats: int,
    squares: Array,
    sgd: dict[str, Any],
    newton: dict[str, Any],
) -> dict[str, Any]:
    """A table row of the passes and times of two fits.

    `sgd` and `newton` are keywords of `fit`, with the iterations that each needs.
    `squares` holds SGD's squared errors, a run to a line.
    """
    runs = len(squares)
    p = len(model.names)
    written_out = model.sampled(model.n)
    rng = np.random.default_rng(0)
    resamples = rng.multinomial(runs, np.full(runs, 1 / runs), 200) / runs
    error = np.std([crossing(mean, p) for mean in resamples @ squares])
    share = sgd["batch_size"] / model.n
    longer = newton | {"max_iterations": newton["max_iterations"] + 10}
    arrives = {
        "Newton": fit(model, start, **longer).converged,
        "SGD": squares[:, -1].mean() <= p,
    }
    passes = {
        "Newton": str(newton["max_iterations"]),
        "SGD": f"{share * sgd['max_iterations']:.2f} ± {share * error:.2f}",
    }
    row = {"cases": model.n, "batch": sgd["batch_size"], "step": sgd["step"]}
    row["runs"] = runs
    for name, options in {"Newton": newton, "SGD": sgd}.items():
        row[f"{name}: passes"] = None
        row[f"{name}: ms"] = None
        if arrives[name]:
            at_least_one = dict(options)
            at_least_one["max_iterations"] = options["max_iterations"] or 1
            run = partial(fit, written_out, start, **at_least_one)
            row[f"{name}: passes"] = passes[name]
            row[f"{name}: ms"] = 1000 * timed(run, [()], repeats)[0]
    return row
