"""Many runs of SGD with different batches, and the plots and timings that describe them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from mlelab.fitting import fit, fit_many
from mlelab.foundations.arrays import Array
from mlelab.models.logistic import Logistic
from mlelab.solvers.result import Result
from mlelab.solvers.stopping import Stop
from mlelab.tools.present.figures import plots
from mlelab.tools.present.runs import timed


def distances(runs: Sequence[Result], best: Result, at: Any = -1) -> Array:
    """How far each run is from the maximum at these iterations, in standard errors."""
    thetas = np.array([run.history.theta[np.minimum(at, run.iterations)] for run in runs])
    return np.asarray(np.linalg.norm((thetas - best.estimate) @ np.linalg.inv(best.root).T, axis=-1))


def replicate(
    model: Logistic, cases: Sequence[tuple[Any, Any, int]], count: int, stop: Stop, **options: Any
) -> list[list[Result]]:
    """For each (start, step, batch size), `count` runs of the library's SGD."""
    if stop.rule == "any" and stop.loglik:  # the change in it falls below a tolerance long before the score
        stop = replace(stop, score=None)
    runs: dict[int, list[Result]] = {}
    options |= {"stop": stop}
    for _, step, size in {str(case[1:]): case for case in cases}.values():  # one stack for all the starts
        alike = [k for k, case in enumerate(cases) if case[1:] == (step, size)]
        starts = np.repeat([cases[k][0] for k in alike], count, axis=0)
        stack = list(fit_many(model, starts, method="sgd", step=step, batch_size=size, **options))
        runs |= {k: stack[j * count : (j + 1) * count] for j, k in enumerate(alike)}
    return [runs[k] for k in range(len(cases))]


def noisy_traces(model: Logistic, runs: Mapping[str, tuple[Result, Sequence[Result]]]) -> Figure:
    """Each label's run, with dots where its replicates ended: whole, and below that close to the MLE."""
    best, shown = fit(model), {label: run for label, (run, _) in runs.items()}
    figure = Figure(figsize=(6.6, 4), layout="constrained")
    axes = figure.subplots(2, min(len(best.names), 3), sharex=True, squeeze=False)
    misses = np.abs([other.estimate - best.estimate for _, others in runs.values() for other in others])
    reach = np.fmax(best.se / 2, 1.3 * np.percentile(misses, 85, axis=0))
    for (row, j), panel in np.ndenumerate(axes):
        panel.axhline(best.estimate[j], color=plots.PALE, linewidth=3, label="MLE")
        for (run, others), look in zip(runs.values(), plots.styles(shown)):
            k = np.unique(np.linspace(0, run.iterations, 700).astype(int))
            line = look | {"linestyle": "-", "linewidth": 0.8, "markevery": [-1], "markersize": 5}
            panel.plot(k, np.clip(run.history.theta[k, j], -1e100, 1e100), **line)
            stops = [other.iterations for other in others], [other.estimate[j] for other in others]
            panel.plot(*stops, look["marker"], color=look["color"], markersize=2.5, mfc="none", mew=0.5)
        panel.set(ylabel="close-up" if row else model.labels[j], xlabel="iteration" * row)
        if row:
            panel.set_ylim(best.estimate[j] - reach[j], best.estimate[j] + reach[j])
    return plots.legend(figure)


def approach(groups: Mapping[str, Sequence[Result]], best: Result) -> Figure:
    """Each group's mean distance from the maximum against the iteration, ± one Monte Carlo error."""
    figure, panel = plots.panels(height=3.2)
    for k, (label, runs) in enumerate(groups.items()):
        ticks = np.unique(np.geomspace(1, max(1, *(run.iterations for run in runs)), 40).astype(int))
        errors, look = distances(runs, best, ticks), plots.style("sgd", k)
        mean, margin = errors.mean(axis=0), errors.std(axis=0) / np.sqrt(len(runs))
        panel.loglog(ticks, mean, **look, markevery=4, label=label)
        panel.fill_between(ticks, mean - margin, mean + margin, color=look["color"], alpha=0.2, linewidth=0)
    panel.set(xlabel="iteration", ylabel="standard errors from the maximum")
    return plots.legend(figure)


def price_of_stopping(model: Logistic, repeats: int, **options: Any) -> dict[str, list[float]]:
    """Table columns: the time of an iteration with a stopping rule and without, as the rows are repeated."""

    def microseconds(rows: int, stop: Stop, most: int) -> float:
        stretched = model.take(np.arange(rows) % model.rows)
        run = partial(fit, stretched, model.start(), method="sgd", stop=stop, max_iterations=most, **options)
        return float(1e6 * timed(run, [()], repeats)[0] / max(run().iterations, 1))

    sizes = sorted({max(model.rows, least) for least in (0, 20_000, 100_000)})
    no_rule = Stop(parameters=None, loglik=None, score=None)
    return {
        "rows": [*sizes],
        "with the rule (µs)": [microseconds(n, Stop(), int(np.clip(10**5 // n, 15, 300))) for n in sizes],
        "without it (µs)": [microseconds(n, no_rule, 400) for n in sizes],
    }
