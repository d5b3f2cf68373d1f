"""For each kind of model, a plot of the fit against the data, with the tests that go with it."""

import numpy as np
from matplotlib.axes import Axes
from scipy import stats
from scipy.special import expit, log_ndtr, ndtr

from mlelab.foundations.arrays import Array, Index
from mlelab.models.censored_regression import CensoredRegression
from mlelab.solvers.result import Result
from mlelab.tools.answer.lifetimes import constant_rate
from mlelab.tools.answer.misfit import Assessment, along, compare, group_count, groups, in_distribution
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.present.figures import plots

_FIT = plots.COLOURS["newton"]
_BENDS = "The errors follow a pattern along the predictions, as when a predictor acts through a curve"
_SCATTER = "Groups of cases with the same predictors stray farther from the fit than binomial counts would"


def calibration(dataset: Dataset, best: Result) -> Assessment:
    X, y, counts = dataset.X.to_numpy(), dataset.y, dataset.counts
    eta = X @ best.estimate
    chance, rarer = expit(eta), min(counts @ y, counts @ (1 - y))

    def tabled(group: Index) -> tuple[Array, Array]:
        """Observed and expected ones, then zeros, in each group."""
        sums = [np.bincount(group, counts * each) for each in (y, 1 - y, chance, 1 - chance)]
        return np.array(sums[:2]), np.array(sums[2:])

    observed, expected = tabled(groups(eta, counts * chance * (1 - chance), max(group_count(rarer), 3)))
    saturated = len(np.unique(eta)) <= len(best.estimate)
    tests = [(compare(observed, expected, 0 if saturated else len(observed.T) - 2, rarer), _BENDS)]
    seen, foreseen = tabled(np.unique(eta, return_inverse=True)[1])
    if np.median(foreseen.min(axis=0)) >= 5:  # each pattern of predictors has a group of its own
        test = compare(seen, foreseen, len(seen.T) - len(best.estimate), len(seen.T) * 50)
        tests.append((test, _SCATTER))
    size = observed.sum(axis=0)
    limits = stats.beta.ppf([[0.025], [0.975]], observed[0] + 0.5, observed[1] + 0.5)
    figure, panel = plots.panels(height=2.3)
    panel.axline((expected[0, 0] / size[0],) * 2, slope=1, color=_FIT, label="a perfect fit")
    panel.vlines(expected[0] / size, *limits, color=plots.GREY, linewidth=1)
    panel.plot(
        expected[0] / size, observed[0] / size, "o", color=plots.INK, label="observed, with 95% interval"
    )
    panel.set(xlabel="fitted chance", ylabel=f"share of 1s in {dataset.response}")
    return Assessment(figure, "The observations, grouped by their fitted chance.", tests)


def _against_predictions(panel: Axes, dataset: Dataset, predicted: Array) -> None:
    shown = np.arange(len(predicted))[:: 1 + len(predicted) // 600]
    for event, marker, label in (1, "o", "observed"), (0, "^", "censored"):
        if (rows := shown[dataset.event[shown] == event]).size:
            look = {"color": plots.INK, "alpha": 0.5, "fillstyle": "full" if event else "none"}
            panel.plot(predicted[rows], dataset.y[rows], marker, label=label, markersize=2.5, **look)  # type: ignore[arg-type]
    ends = [predicted.min(), predicted.max()]
    panel.plot(ends, ends, color=_FIT, label="the model")
    panel.set(xlabel="fitted mean", ylabel=dataset.response)


def exponential_residuals(dataset: Dataset, best: Result) -> Assessment:
    mean, event, counts = np.exp(dataset.X.to_numpy() @ best.estimate), dataset.event, dataset.counts
    ratio = dataset.y / mean
    figure, (left, right) = plots.panels(2, height=2.3)
    _against_predictions(left, dataset, mean)
    left.set(xscale="log", yscale="log")
    plots.survival(right, ratio, event, "time ÷ fitted mean", counts)
    right.plot(grid := np.linspace(0, ratio.max(), 100), np.exp(-grid), color=_FIT)
    tests = [
        *constant_rate(ratio, event, counts),
        (in_distribution(ratio, event, counts, 1), "The times do not scatter as exponential ones do"),
        (along(mean, ratio, event, counts), _BENDS),
    ]
    return Assessment(figure, "The times against their fitted means, and how they scatter about them.", tests)


def normal_residuals(dataset: Dataset, best: Result, model: CensoredRegression) -> Assessment:
    X, event, counts = dataset.X.to_numpy(), dataset.event, dataset.counts
    mean = X @ best.estimate[: X.shape[1]]
    z = (dataset.y - mean) / (model.sigma or best.estimate[-1])
    figure, (left, right) = plots.panels(2, height=2.3)
    _against_predictions(left, dataset, mean)
    below = np.broadcast_to(model.side, z.shape) < 0
    if below.any() and not (event + below == 0).any():
        z, below = -z, np.zeros_like(below)  # the mirror image is censored from above alone
    # What is still censored from below is spread evenly over where it may lie.
    spread = -np.log1p(-np.outer(ndtr(z[below]), (np.arange(10) + 0.5) / 10)).ravel()
    hazard = np.append(-log_ndtr(-z[~below]), spread)
    event, counts, mean = (
        np.append(values[~below], np.repeat(low[below], 10))
        for values, low in ((event, np.ones_like(z)), (counts, counts / 10), (mean, mean))
    )
    plots.survival(right, -np.expm1(-hazard), event, "the residual's normal quantile level", counts)
    right.plot([0, 1], [1, 0], color=_FIT)
    right.set(ylabel="share beyond it")
    tests = [
        (in_distribution(hazard, event, counts, 2), "The residuals are not normal"),
        (along(mean, hazard, event, counts), _BENDS),
    ]
    return Assessment(figure, "The responses against their fitted means, and the residuals' law.", tests)


def histogram(dataset: Dataset, best: Result) -> Assessment:
    x, counts, law = dataset.y, dataset.counts, stats.norm(best.estimate[0], np.sqrt(best.estimate[1]))
    distinct, bars = np.unique(x), int(np.clip(np.sqrt(dataset.n), 5, 40))
    grain = np.diff(distinct).min()  # whole numbers need bars of a whole width
    width = grain * np.ceil(np.ptp(x) / bars / grain)
    edges = np.arange(x.min() - grain / 2, x.max() + width, width)
    figure, panel = plots.panels(height=2.3)
    panel.stairs(
        np.histogram(x, edges, weights=counts, density=True)[0],
        edges,
        fill=True,
        color=plots.PALE,
        label="data",
    )
    grid = np.linspace(min(edges[0], law.ppf(0.002)), max(edges[-1], law.ppf(0.998)), 200)
    panel.plot(grid, law.pdf(grid), color=_FIT, label="fitted normal")
    panel.set(xlabel=dataset.response, ylabel="density")
    # Cut halfway between values that rounding allows, so that rounding is not taken for a misfit.
    levels = np.linspace(0, 1, group_count(dataset.n) + 1)[1:-1]
    inner = np.unique(x.min() + grain * (np.floor((law.ppf(levels) - x.min()) / grain) + 0.5))
    observed = np.bincount(np.searchsorted(inner, x), counts, len(inner) + 1)
    expected = dataset.n * np.diff([0, *law.cdf(inner), 1])
    test = compare(observed, expected, len(inner) - 1 if len(inner) > 2 else 0)
    words = "The values are not spread as normal ones are: look in the plot for skew, outliers or two peaks"
    return Assessment(figure, "The fitted density over the data.", [(test, words)])


def proportions(dataset: Dataset, best: Result) -> Assessment:
    kept = dataset.trials > 0
    successes, trials, counts = dataset.y[kept], dataset.trials[kept], dataset.counts[kept]
    sizes, position = np.unique(trials, return_inverse=True)
    rates, weights = successes / trials, np.bincount(position, counts) / counts.sum()

    def cumulative(k: Array, m: Array) -> Array:
        return np.asarray(np.mean([stats.binom.cdf(k, m, p) for p in best.estimate], axis=0))

    grid = np.linspace(
        max(rates.min() - np.ptp(rates) / 10 - 1 / trials.max(), 0), min(rates.max() * 1.1, 1), 150
    )
    figure, panel = plots.panels(height=2.3)
    panel.ecdf(rates, counts, compress=True, color=plots.GREY, label="data")
    fitted = [weights @ cumulative(np.floor(rate * sizes + 1e-9), sizes) for rate in grid]
    panel.step(grid, fitted, where="post", color=_FIT, label="fitted mixture")
    panel.set(xlabel=f"{dataset.response} as a share of the trials", ylabel="share of rows at or below")
    # Each row's place in its own distribution is uniform, once spread over the jump that it makes.
    low, high = cumulative(successes - 1, trials), cumulative(successes, trials)
    low, high = np.minimum(low, 1 - 1e-12), np.maximum(high, 1e-12)
    edges = np.linspace(0, 1, (count := group_count(counts.sum())) + 1)
    observed = np.diff(
        [counts @ np.clip((edge - low) / np.maximum(high - low, 1e-15), 0, 1) for edge in edges]
    )
    test = compare(observed, np.full(count, counts.sum() / count), count - 1 if count > 2 else 0)
    words = "The counts are not spread as two equally likely binomials would spread them"
    return Assessment(figure, "The fitted distribution of the proportions, over the data's.", [(test, words)])
