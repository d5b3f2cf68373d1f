"""For each kind of model, a plot of the fit against the data."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy.special import betaincinv

from mlelab import models
from mlelab.foundations.arrays import Array
from mlelab.tools.answer import nonparametric, residuals
from mlelab.tools.answer.description import Description
from mlelab.tools.answer.lifetimes import LAWS
from mlelab.tools.answer.misfit import Chances
from mlelab.tools.present.figures import plots
from mlelab.tools.present.words import num

Picture = tuple[Figure | None, str]
"""A figure and its caption, or else why there is no figure."""

_FIT = plots.COLOURS["newton"]
_HEIGHT = 2.3
_MOST_MARKERS = 600
_MOST_STEPS = 1_000
_LONGEST_LABEL = 30
"""Letters that fit along the side of a panel."""
_DASHES = {"exponential": ":", "weibull": "--", "gamma": "-."}


def draw(description: Description) -> Picture:
    """The plot that suits this model and these data."""
    figure, caption = _picture(description)
    if figure is None:
        return None, caption
    return plots.legend(figure), caption


def _picture(description: Description) -> Picture:
    dataset = description.dataset
    if isinstance(description.model, models.CensoredRegression):
        return _normal_residuals(description, description.model)
    match description.name:
        case "logistic":
            chances = residuals.logistic_chances(dataset, description.result)
            return _calibration(chances, f"share of 1s in {dataset.response}")
        case "normal":
            return _histogram(description)
        case "binomial-mixture":
            return _proportions(description)
    if residuals.has_intervals(dataset) and dataset.entry is not None:
        return None, (
            "The fit is not plotted: with both intervals and late entry, a survival "
            "curve that assumes no law is too unsteady to judge it by."
        )
    if description.laws:
        return _survival_curves(description)
    if residuals.inspected_once(dataset):
        name = description.name
        chances = residuals.inspection_chances(dataset, name, description.result)
        return _calibration(chances, "share found to have failed")
    return _lifetime_residuals(description)


def _panels(count: int) -> tuple[Figure, list[Axes]]:
    """Panels with few enough ticks for long numbers to stay apart."""
    figure, axes = plots.panels(count, height=_HEIGHT, squeeze=False)
    for panel in axes[0]:
        ticks = MaxNLocator(8 // count, steps=[1, 2, 2.5, 5, 10])
        panel.xaxis.set_major_locator(ticks)
    return figure, list(axes[0])


def _shortened(label: str) -> str:
    if len(label) <= _LONGEST_LABEL:
        return label
    return label[: _LONGEST_LABEL - 1] + "…"


def _calibration(chances: Chances, label: str) -> Picture:
    observed, expected = chances.by_chance()
    ones, zeros = observed
    fitted = expected[0] / (ones + zeros)
    # Jeffreys's interval, which behaves at a share of 0 or 1.
    low, high = betaincinv(ones + 0.5, zeros + 0.5, [[0.025], [0.975]])
    figure, (panel,) = _panels(1)
    panel.axline((fitted[0], fitted[0]), slope=1, color=_FIT, label="a perfect fit")
    panel.vlines(fitted, low, high, color=plots.GREY, linewidth=1)
    shares = ones / (ones + zeros)
    markers = "observed, with 95% interval"
    panel.plot(fitted, shares, "o", color=plots.INK, label=markers)
    panel.set(xlabel="fitted chance", ylabel=_shortened(label))
    return figure, "The observations, grouped by their fitted chance."


def _steps(panel: Axes, ages: Array, surviving: Array) -> None:
    """Draw a Kaplan–Meier estimate."""
    shown = np.unique(np.linspace(0, len(ages) - 1, _MOST_STEPS).round().astype(int))
    look = {"where": "post", "color": plots.GREY, "label": "Kaplan–Meier"}
    panel.step(ages[shown], surviving[shown], **look)  # type: ignore[arg-type]


def _lawless_curve(
    panel: Axes,
    description: Description,
    time: Array,
    upper: Array | None,
    entry: Array | None,
) -> tuple[Array, str]:
    """Draw the survival curve that assumes no law. Returns its ages, and its name."""
    event = description.dataset.event
    counts = description.dataset.counts
    panel.set(ylabel="share surviving", ylim=(0, 1.02))
    if upper is not None and residuals.has_intervals(description.dataset):
        ages, shares = nonparametric.turnbull(time, event, counts, upper)
        # It is known only at the ends of the intervals, so it is not drawn between.
        panel.plot(ages, shares, "o", color=plots.GREY, label="Turnbull")
        return ages, "Turnbull's estimate"
    ages, shares = nonparametric.kaplan_meier(time, event, counts, entry)
    _steps(panel, ages, shares)
    return ages, "the Kaplan–Meier estimate"


def _survival_curves(description: Description) -> Picture:
    data = description.dataset
    figure, (panel,) = _panels(1)
    ages, estimate = _lawless_curve(panel, description, data.y, data.upper, data.entry)
    grid = np.linspace(ages[0], ages[-1], 200)
    for name, result in description.laws.items():
        if result is None:
            continue
        law = LAWS[name]
        hazard = law.hazard(result.estimate, grid)
        surviving = np.exp(hazard[0] - hazard)
        if name != description.name:
            dashes = _DASHES[name]
            panel.plot(grid, surviving, dashes, color=plots.INK, lw=1, label=law.name)
            continue
        panel.plot(grid, surviving, color=_FIT, linewidth=2, label=law.name)
        failed = 1 - surviving[-1]
        if failed < 0.4:  # show the top alone
            lowest = min(np.min(line.get_ydata()) for line in panel.lines)
            panel.set_ylim(max(lowest - failed / 4, 0), 1 + failed / 20)
    panel.set(xlabel=data.response)
    if residuals.has_intervals(data):
        panel.set(xlabel="age")
    curves = "curves" if len(description.laws) > 1 else "curve"
    caption = f"The fitted survival {curves}, over {estimate}, which assumes no law."
    if ages[0] > 0:
        caption += (
            f" Both are for the units that reach {num(ages[0])}, since few or none "
            "were under observation before that age."
        )
    return figure, caption


def _against_predictions(
    panel: Axes, description: Description, predicted: Array, y: Array
) -> None:
    """A marker for each of a sample of the rows, over the line of a perfect fit."""
    sample = np.arange(len(y))[:: 1 + len(y) // _MOST_MARKERS]
    observed = description.dataset.event[sample] == 1
    kinds = [
        (sample[observed], "o", "full", "observed"),
        (sample[~observed], "^", "none", "censored"),
    ]
    for rows, marker, fill, label in kinds:
        if rows.size:
            (line,) = panel.plot(predicted[rows], y[rows], marker, label=label)
            line.set(color=plots.INK, alpha=0.5, markersize=2.5, fillstyle=fill)
    ends = [predicted.min(), predicted.max()]
    panel.plot(ends, ends, color=_FIT, label="the model")
    panel.set(ylabel=_shortened(description.dataset.response))


def _label_as_logs(axis: Axis) -> None:
    """Mark a few round numbers on an axis that shows logs to base 10."""
    low, high = sorted(axis.get_view_interval())
    if high - low < 1:
        digits = 6
        values = np.asarray(MaxNLocator(3).tick_values(10**low, 10**high))
    else:
        digits = 1  # which writes a million as a power of ten
        stride = np.ceil((high - low) / 4)
        values = 10.0 ** np.arange(np.floor(low), high + 1, stride)
        if high - low < 2:
            values = np.outer(values, [1, 3]).ravel()
    values = values[(values >= 10**low) & (values <= 10**high)]
    axis.set_ticks(np.log10(values), [num(value, digits) for value in values])


def _lifetime_residuals(description: Description) -> Picture:
    data = description.dataset
    log_scale = residuals.linear_predictor(data, description.result) / np.log(10)
    # An interval has no one time to mark, and late entry would hide the short times.
    plain_times = not residuals.has_intervals(data) and data.entry is None
    figure, axes = _panels(2 if plain_times else 1)

    def hazard_at(time: Array) -> Array:
        return residuals.hazard_at(time, data, description.name, description.result)

    upper = None
    if data.upper is not None:
        upper = np.where(np.isinf(data.upper), np.inf, hazard_at(data.upper))
    entry = None if data.entry is None else hazard_at(data.entry)
    right = axes[-1]
    ages, estimate = _lawless_curve(right, description, hazard_at(data.y), upper, entry)
    # By a hazard of 8 only 3 in 10,000 survive, so the rest of the curve is flat.
    grid = np.linspace(ages[0], min(ages[-1], ages[0] + 8), 100)
    right.plot(grid, np.exp(ages[0] - grid), color=_FIT, label="the model")
    right.set(xlabel="fitted cumulative hazard", xlim=(grid[0], grid[-1] * 1.02))
    scatter = (
        "against each unit's fitted cumulative hazard. If the model is right, "
        f"{estimate} follows the curve."
    )
    if not plain_times:
        return figure, f"Survival {scatter}"

    left = axes[0]
    log_time = np.log10(np.where(data.y > 0, data.y, np.nan))
    _against_predictions(left, description, log_scale, log_time)
    scale = "mean" if description.name == "exponential-regression" else "scale"
    left.set(xlabel=f"fitted {scale}")
    _label_as_logs(left.xaxis)
    _label_as_logs(left.yaxis)
    return figure, f"The times against their fitted {scale}s, and survival {scatter}"


def _normal_residuals(
    description: Description, model: models.CensoredRegression
) -> Picture:
    data = description.dataset
    figure, (left, right) = _panels(2)
    mean = residuals.linear_predictor(data, description.result)
    _against_predictions(left, description, mean, data.y)
    left.set(xlabel="fitted mean")
    hazards, _ = residuals.normal_hazards(data, model, description.result)
    levels = -np.expm1(-hazards.end)
    _steps(right, *nonparametric.kaplan_meier(levels, hazards.event, hazards.counts))
    right.plot([0, 1], [1, 0], color=_FIT)
    right.set(xlabel="the residual's normal quantile level", ylabel="share beyond it")
    return figure, "The responses against their fitted means, and the residuals' law."


def _histogram(description: Description) -> Picture:
    data = description.dataset
    x = data.y
    bars = int(np.clip(np.sqrt(data.n), 5, 40))
    grain = residuals.grain(x)
    # Each bar must cover as many possible values as the next.
    width = grain * np.ceil(np.ptp(x) / bars / grain)
    edges = np.arange(x.min() - grain / 2, x.max() + width, width)
    heights, _ = np.histogram(x, edges, weights=data.counts, density=True)
    figure, (panel,) = _panels(1)
    panel.stairs(heights, edges, fill=True, color=plots.PALE, label="data")
    mean, variance = description.result.estimate
    sd = np.sqrt(variance)
    grid = np.linspace(min(edges[0], mean - 3 * sd), max(edges[-1], mean + 3 * sd), 200)
    density = np.exp(-(((grid - mean) / sd) ** 2) / 2) / (sd * np.sqrt(2 * np.pi))
    panel.plot(grid, density, color=_FIT, label="fitted normal")
    panel.set(xlabel=data.response, ylabel="density")
    return figure, "The fitted density over the data."


def _proportions(description: Description) -> Picture:
    data = description.dataset
    rates = data.y / data.trials
    sizes, place = np.unique(data.trials, return_inverse=True)
    share_of_size = np.bincount(place, data.counts) / data.n
    margin = np.ptp(rates) / 10 + 1 / data.trials.max()
    grid = np.linspace(max(rates.min() - margin, 0), min(rates.max() * 1.1, 1), 150)
    fitted = []
    for rate in grid:
        most = np.floor(rate * sizes + 1e-9)  # 0.3 × 10 must not round down to 2
        chances = residuals.mixture_distribution(most, sizes, description.result)
        fitted.append(share_of_size @ chances)
    figure, (panel,) = _panels(1)
    panel.ecdf(rates, data.counts, compress=True, color=plots.GREY, label="data")
    panel.step(grid, fitted, where="post", color=_FIT, label="fitted mixture")
    panel.set(xlabel=f"{data.response} as a share of the trials")
    panel.set(ylabel="share of rows at or below")
    return figure, "The fitted distribution of the proportions, over the data's."
