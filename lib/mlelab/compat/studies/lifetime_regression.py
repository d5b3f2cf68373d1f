"""Plots of an exponential regression. Each draws on a panel, and returns its caption."""

import numpy as np
from matplotlib.axes import Axes

from mlelab.fitting import fit
from mlelab.inference.wald import wald_limits
from mlelab.models.weibull import Weibull
from mlelab.solvers.result import Result
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.present.figures import plots
from mlelab.tools.present.words import num

_MOST_POINTS = 1000
_FIT = plots.COLOURS["scoring"]


def fitted_mean(panel: Axes, dataset: Dataset, run: Result) -> str:
    """Along the predictor with the largest z, preferring one that has more than two values."""
    X, levels = dataset.X.to_numpy(), dataset.X.nunique().to_numpy()
    with np.errstate(all="ignore"):
        j = np.lexsort([np.nan_to_num(np.abs(run.estimate) / run.se), np.minimum(levels, 3)])[-1]
        along = np.unique(X[:, j]) if levels[j] <= 2 else np.linspace(X[:, j].min(), X[:, j].max(), 100)
        line = np.tile(np.average(X, axis=0, weights=dataset.counts), (len(along), 1))
        line[:, j] = along
        margin = 1.96 * np.linalg.norm(line @ run.root, axis=1)
        curves = np.exp(np.minimum(line @ run.estimate + [0 * np.isnan(margin), -margin, margin], 200))
    if levels[j] <= 2:  # nothing lies between two values, so each gets a bar of its own
        panel.set_xticks(along if levels[j] == 2 else [])
        panel.margins(x=0.5)
        along = (along[:, None] + (np.ptp(along) or 1) * np.array([-0.1, 0.1, np.nan])).ravel()
        curves = curves.repeat(3, axis=1)
    mean, low, high = curves
    panel.fill_between(along, low, high, color=plots.PALE, linewidth=0, label="95% interval for the mean")
    panel.plot(along, mean, color=_FIT, label="fitted mean", zorder=3)
    stride = 1 + len(X) // _MOST_POINTS
    shown = np.arange(len(X))[::stride]
    for event, marker, face, label in (1, "o", plots.INK, "observed"), (0, "^", "none", "censored"):
        if (rows := shown[dataset.event[shown] == event]).size:
            panel.plot(X[rows, j], dataset.y[rows], marker, color=plots.INK, alpha=0.6, mfc=face, label=label)
    top = 1.3 * max(dataset.y[shown].max(), mean.max() if run.converged else 0)
    panel.set(xlabel=run.names[j] * bool(levels[j] > 1), ylabel=dataset.response, ylim=(-top / 50, top))
    held = ", with the other predictors at their averages" * bool((levels > 1).sum() > 1)
    beyond = f", and reaches {num(high.max(), 3)}" * bool(high.max() > top)
    return (
        f"The data and the fitted mean{held}. The interval is for the mean, not for single lifetimes{beyond}."
        + f" One row in {stride} is drawn." * (stride > 1)
        + " A point may stand for many cases." * (dataset.n > len(X))
    )


def residuals(panel: Axes, dataset: Dataset, best: Result) -> str:
    """The times over their fitted means, against the standard exponential."""
    ratio = dataset.y * np.exp(-dataset.X.to_numpy() @ best.estimate)
    plots.survival(panel, ratio, dataset.event, "time ÷ fitted mean", dataset.counts)
    along = np.linspace(0, ratio.max(), 100)
    panel.plot(along, np.exp(-along), color=_FIT, label="exponential with mean 1")
    caption = "The residuals against the distribution that they should have."
    if np.unique(ratio[dataset.event * ratio > 0].round(6)).size < 2:
        return caption
    weibull = fit(Weibull(ratio, dataset.event, counts=dataset.counts * (ratio > 0)))
    low, high = wald_limits(weibull)[0]
    return f"""{caption} A Weibull fitted to them, as in [chapter 12](#chapter-12), has shape
    {num(weibull.estimate[0], 3)}, with standard error {num(weibull.se[0], 2)}. The exponential has shape 1,
    so this rough check {"finds nothing against it" if low < 1 < high else "speaks against it"}."""
