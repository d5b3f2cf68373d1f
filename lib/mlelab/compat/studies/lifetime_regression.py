"""Plots of an exponential regression. Each draws on a panel and returns its caption."""

import numpy as np
from matplotlib.axes import Axes

from mlelab.fitting import fit
from mlelab.foundations.arrays import Array, Index
from mlelab.inference.wald import wald_limits
from mlelab.models import Weibull
from mlelab.solvers.result import Result
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.present.figures import plots
from mlelab.tools.present.words import num

_MOST_POINTS = 1000
_FIT = plots.COLOURS["scoring"]


def fitted_mean(panel: Axes, dataset: Dataset, run: Result) -> str:
    """Along the predictor with the largest z, preferring one with over two values."""
    X = dataset.X.to_numpy()
    levels = dataset.X.nunique().to_numpy()
    with np.errstate(all="ignore"):
        z = np.nan_to_num(np.abs(run.estimate) / run.se)
    j = int(np.lexsort([z, np.minimum(levels, 3)])[-1])
    if levels[j] > 2:
        along = np.linspace(X[:, j].min(), X[:, j].max(), 100)
        mean, low, high = _mean_and_limits(dataset, run, j, along)
    else:  # nothing lies between two values, so each gets a bar of its own
        values = np.unique(X[:, j])
        mean, low, high = _mean_and_limits(dataset, run, j, values).repeat(3, axis=1)
        bar = (np.ptp(values) or 1) * np.array([-0.1, 0.1, np.nan])
        along = (values[:, None] + bar).ravel()
        panel.set_xticks(values if levels[j] == 2 else [])
        panel.margins(x=0.5)
    label = "95% interval for the mean"
    panel.fill_between(along, low, high, color=plots.PALE, linewidth=0, label=label)
    panel.plot(along, mean, color=_FIT, label="fitted mean", zorder=3)

    stride = 1 + len(X) // _MOST_POINTS
    shown = np.arange(len(X))[::stride]
    _draw_cases(panel, dataset, j, shown)
    top = 1.3 * max(dataset.y[shown].max(), mean.max() if run.converged else 0)
    name = run.names[j] if levels[j] > 1 else ""
    panel.set(xlabel=name, ylabel=dataset.response, ylim=(-top / 50, top))

    caption = "The data and the fitted mean"
    if (levels > 1).sum() > 1:
        caption += ", with the other predictors at their averages"
    caption += ". The interval is for the mean, not for single lifetimes"
    if high.max() > top:
        caption += f", and reaches {num(high.max(), 3)}"
    caption += "."
    if stride > 1:
        caption += f" One row in {stride} is drawn."
    if dataset.n > len(X):
        caption += " A point may stand for many cases."
    return caption


@np.errstate(all="ignore")
def _mean_and_limits(dataset: Dataset, run: Result, j: int, values: Array) -> Array:
    """Three curves, as predictor j takes these values and the rest stay average."""
    averages = np.average(dataset.X.to_numpy(), axis=0, weights=dataset.counts)
    rows = np.tile(averages, (len(values), 1))
    rows[:, j] = values
    log_mean = rows @ run.estimate
    margin = 1.96 * np.linalg.norm(rows @ run.root, axis=1)
    logs = np.array([log_mean, log_mean - margin, log_mean + margin])
    return np.asarray(np.exp(logs.clip(max=200)))  # a failed run's would overflow


def _draw_cases(panel: Axes, dataset: Dataset, j: int, shown: Index) -> None:
    kinds = [(1, "o", plots.INK, "observed"), (0, "^", "none", "censored")]
    for event, marker, face, label in kinds:
        rows = shown[dataset.event[shown] == event]
        if rows.size:
            x = dataset.X.to_numpy()[rows, j]
            y = dataset.y[rows]
            panel.plot(x, y, marker, color=plots.INK, alpha=0.6, mfc=face, label=label)


def residuals(panel: Axes, dataset: Dataset, best: Result) -> str:
    """The times over their fitted means, against the standard exponential."""
    ratio = dataset.y * np.exp(-dataset.X.to_numpy() @ best.estimate)
    plots.survival(panel, ratio, dataset.event, "time ÷ fitted mean", dataset.counts)
    along = np.linspace(0, ratio.max(), 100)
    panel.plot(along, np.exp(-along), color=_FIT, label="exponential with mean 1")
    caption = "The residuals against the distribution that they should have."
    failures = ratio[dataset.event * ratio > 0]
    if np.unique(failures.round(6)).size < 2:
        return caption
    weibull = fit(Weibull(ratio, dataset.event, counts=dataset.counts * (ratio > 0)))
    low, high = wald_limits(weibull)[0]
    verdict = "finds nothing against it" if low < 1 < high else "speaks against it"
    return f"""{caption} A Weibull fitted to them, as in [chapter 12](#chapter-12), has
    shape {num(weibull.estimate[0], 3)}, with standard error {num(weibull.se[0], 2)}.
    The exponential has shape 1, so this rough check {verdict}."""
