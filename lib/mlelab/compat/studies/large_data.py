"""Simulated data sets of any size, and the cost of fitting them roughly by SGD."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy.special import expit

from mlelab.fitting import fit, fit_many
from mlelab.foundations.arrays import Array, Index
from mlelab.foundations.errors import DataError
from mlelab.models.logistic import Logistic
from mlelab.solvers.result import Result
from mlelab.compat.runs import manageable
from mlelab.tools.present.runs import timed

_ROWS_AT_ONCE = 50_000


def enlarged(model: Logistic, sizes: Sequence[int], seed: int) -> Iterator[Logistic]:
    """Data simulated from the fitted model, as counts on a few of its rows. Skips a set with no MLE."""
    small: Any = manageable(model, 200)
    X, rng = small.design.values, np.random.default_rng(seed)
    chances = expit(X @ fit(model).estimate)
    for size in sizes:
        cases = rng.multinomial(size, small.weight / small.n)
        ones = rng.binomial(cases, chances)
        try:
            large = Logistic(np.vstack([X, X]), np.repeat([1, 0], len(X)), counts=np.r_[ones, cases - ones])
            if fit(large).converged:
                yield large
        except DataError:
            continue


class _Tallied(Logistic):
    """Draws its own batches, as a count for each row, so that their cost does not grow with their size."""

    size: int
    rng: np.random.Generator

    def batch_score(self, theta: Array, rows: Index) -> Array:
        X, tallies = self.design.values, self.rng.multinomial(self.size, self.weight / self.n, len(theta))
        return np.asarray((tallies * (self.y - expit(theta @ X.T))) @ X / self.size)


def many_runs(model: Logistic, start: Any, options: Mapping[str, Any]) -> list[Result]:
    """As many runs of the library's SGD as a second or two allows, from 20 to 400.

    A batch that outnumbers the rows, which carry counts, is drawn with replacement.
    """
    size = options["batch_size"]
    if size > model.rows:
        model = _Tallied(model.design.values, model.y, counts=model.weight)
        model.size, model.rng = size, np.random.default_rng(options["seed"])
        size, options = model.rows, {**options, "batch_size": 1}
    return list(fit_many(model, [start] * int(np.clip(_ROWS_AT_ONCE // size, 20, 400)), **options))


def crossing(noisy: Array, target: float) -> int:
    """The iteration at which a falling curve meets a target, by a power law fitted to the part nearby."""
    rough = int((noisy > target).sum())
    if not 10 <= rough < len(noisy):
        return rough
    k = np.arange(2 * rough // 3, min(3 * rough // 2, len(noisy)))
    slope, height = np.polyfit(np.log(k), np.log(noisy[k] / target), 1)
    return int(np.clip(np.exp(-height / slope), k[0], k[-1]).round()) if slope < -0.1 else rough


def costs(
    model: Logistic, start: Any, repeats: int, squares: Array, sgd: dict[str, Any], newton: dict[str, Any]
) -> dict[str, Any]:
    """A table row: the passes and times of two fits, whose keywords give the iterations that each needs.

    `squares` holds SGD's squared errors, a run to a line. The times are on a row for each case.
    """
    runs, p, written_out = len(squares), len(model.names), model.sampled(model.n)
    resamples = np.random.default_rng(0).multinomial(runs, np.full(runs, 1 / runs), 200) / runs
    share, error = sgd["batch_size"] / model.n, np.std([crossing(mean, p) for mean in resamples @ squares])
    row = {"cases": model.n, "batch": sgd["batch_size"], "step": sgd["step"], "runs": runs}
    ended = fit(model, start, **newton | {"max_iterations": newton["max_iterations"] + 10})
    estimate = f"{share * sgd['max_iterations']:.2f} ± {share * error:.2f}"
    for name, options, arrived, passes in [
        ("Newton", newton, ended.converged, newton["max_iterations"]),
        ("SGD", sgd, squares[:, -1].mean() <= p, estimate),
    ]:
        run = partial(fit, written_out, start, **options | {"max_iterations": options["max_iterations"] or 1})
        row[f"{name}: passes"] = str(passes) if arrived else None
        row[f"{name}: ms"] = 1000 * timed(run, [()], repeats)[0] if arrived else None
    return row
