"""Many runs of SGD with different batches, with plots and timings of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from mlelab.compat.plots import style
from mlelab.fitting import fit, fit_many
from mlelab.foundations.arrays import Array
from mlelab.models.logistic import Logistic
from mlelab.solvers.result import Result
from mlelab.solvers.stopping import Stop
from mlelab.tools.present.figures import plots
from mlelab.tools.present.runs import timed


def distances(runs: Sequence[Result], best: Result, at: Any = -1) -> Array:
    """How far each run is from the maximum at these iterations, in standard errors."""
    thetas = [run.history.theta[np.minimum(at, run.iterations)] for run in runs]
    errors = (np.array(thetas) - best.estimate) @ np.linalg.inv(best.root).T
    return np.asarray(np.linalg.norm(errors, axis=-1))


def replicate(
    model: Logistic,
    cases: Sequence[tuple[Any, Any, int]],
    count: int,
    stop: Stop,
    **options: Any,
) -> list[list[Result]]:
    """For each (start, step, batch size), `count` runs of the library's SGD."""
    if stop.rule == "any" and stop.loglik:  # that criterion is met long before this
        stop = replace(stop, score=None)
    options |= {"method": "sgd", "stop": stop}
    runs: dict[int, list[Result]] = {}
    for position, (_, step, size) in enumerate(cases):
        if position in runs:
            continue
        # Cases that differ only in their starts are run together.
        alike = [k for k, case in enumerate(cases) if case[1:] == (step, size)]
        starts = np.repeat([cases[k][0] for k in alike], count, axis=0)
        stack = list(fit_many(model, starts, step=step, batch_size=size, **options))
        for j, k in enumerate(alike):
            runs[k] = stack[j * count : (j + 1) * count]
    return [runs[k] for k in range(len(cases))]


def noisy_traces(
    model: Logistic, runs: Mapping[str, tuple[Result, Sequence[Result]]]
) -> Figure:
    """Each label's run, with dots where its replicates ended, and a close-up below."""
    best = fit(model)
    looks = plots.styles({label: run for label, (run, _) in runs.items()})
    ends = []
    for _, others in runs.values():
        ends += [other.estimate for other in others]
    misses = np.abs(np.array(ends) - best.estimate)
    reach = np.fmax(best.se / 2, 1.3 * np.percentile(misses, 85, axis=0))
    figure = Figure(figsize=(6.6, 4), layout="constrained")
    axes = figure.subplots(2, min(len(best.names), 3), sharex=True, squeeze=False)
    for j, (whole, close) in enumerate(axes.T):
        for panel in whole, close:
            panel.axhline(best.estimate[j], color=plots.PALE, linewidth=3, label="MLE")
            for (run, others), look in zip(runs.values(), looks):
                _draw_run(panel, run, others, j, look)
        whole.set(ylabel=model.labels[j])
        close.set(ylabel="close-up", xlabel="iteration")
        close.set_ylim(best.estimate[j] - reach[j], best.estimate[j] + reach[j])
    return plots.legend(figure)


def _draw_run(
    panel: Any, run: Result, others: Sequence[Result], j: int, look: dict[str, Any]
) -> None:
    iterations = np.unique(np.linspace(0, run.iterations, 700).astype(int))
    values = np.clip(run.history.theta[iterations, j], -1e100, 1e100)
    line = {"linestyle": "-", "linewidth": 0.8, "markevery": [-1], "markersize": 5}
    panel.plot(iterations, values, **look | line)
    lengths = [other.iterations for other in others]
    ends = [other.estimate[j] for other in others]
    dots = {"color": look["color"], "markersize": 2.5, "mfc": "none", "mew": 0.5}
    panel.plot(lengths, ends, look["marker"], **dots)


def approach(groups: Mapping[str, Sequence[Result]], best: Result) -> Figure:
    """Each group's mean distance from the maximum, ± one Monte Carlo error."""
    figure, panel = plots.panels(height=3.2)
    for k, (label, runs) in enumerate(groups.items()):
        longest = max(1, *(run.iterations for run in runs))
        ticks = np.unique(np.geomspace(1, longest, 40).astype(int))
        errors = distances(runs, best, ticks)
        mean = errors.mean(axis=0)
        margin = errors.std(axis=0) / np.sqrt(len(runs))
        look = style("sgd", k)
        panel.loglog(ticks, mean, **look, markevery=4, label=label)
        band = {"color": look["color"], "alpha": 0.2, "linewidth": 0}
        panel.fill_between(ticks, mean - margin, mean + margin, **band)
    panel.set(xlabel="iteration", ylabel="standard errors from the maximum")
    return plots.legend(figure)


def price_of_stopping(
    model: Logistic, repeats: int, **options: Any
) -> dict[str, list[float]]:
    """Table columns: an iteration's time with a stopping rule and without, by size."""

    def microseconds(rows: int, stop: Stop, most: int) -> float:
        stretched = model.take(np.arange(rows) % model.rows)
        settings: dict[str, Any] = {"method": "sgd", "stop": stop, **options}
        settings["max_iterations"] = most
        run = partial(fit, stretched, model.start(), **settings)
        return float(1e6 * timed(run, [()], repeats)[0] / max(run().iterations, 1))

    sizes = sorted({max(model.rows, least) for least in (0, 20_000, 100_000)})
    no_rule = Stop(parameters=None, loglik=None, score=None)
    with_rule = []
    for rows in sizes:
        affordable = int(np.clip(10**5 // rows, 15, 300))
        with_rule.append(microseconds(rows, Stop(), affordable))
    return {
        "rows": [*sizes],
        "with the rule (µs)": with_rule,
        "without it (µs)": [microseconds(rows, no_rule, 400) for rows in sizes],
    }
