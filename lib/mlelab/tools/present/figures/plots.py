"""One style for every figure, and the plots that several lessons share."""

import math
import re
from collections.abc import Mapping
from typing import Any

import matplotlib
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import MaxNLocator

from mlelab.compat.former_paths import former_name
from mlelab.fitting import fit
from mlelab.foundations.arrays import Array, Index
from mlelab.models.shared.lifetimes import kaplan_meier
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result

INK = "#222222"
GREY = "#777777"
PALE = "#d9d9d9"
# Okabe and Ito's palette, which colour-blind readers can tell apart, and one of Tol's.
BLUE = "#0072b2"
RED = "#d55e00"
GREEN = "#009e73"
ORANGE = "#e69f00"
PINK = "#cc79a7"
SKY = "#56b4e9"
WINE = "#882255"
COLOURS = {
    "newton": BLUE,
    "root": BLUE,
    "scoring": GREEN,
    "gradient": ORANGE,
    "sgd": PINK,
    "em": RED,
    "squarem": WINE,
    "bfgs": SKY,
    "auto": INK,
}
"""Each method's colour, in a figure that compares methods."""
REGIONS = ("#eeeeee", "#fbe9c6", "#e3f1fa")
"""Backgrounds for where a method fails, where it needs a safeguard, and where not."""

_IN_TURN = (BLUE, RED, GREEN, ORANGE, PINK, SKY, WINE, INK)
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.5, 1, 1.5)))
_MARKERS = "os^Dv"
_WIDTH = 6.6  # inches: about that of the PDF's text
_LEGEND_LINE = 100  # characters that fit across a figure
_LONGEST_MARKED = 45  # iterations; the markers of a longer run would merge
_LARGEST_DRAWN = 1e100  # matplotlib's axis limits overflow near the largest float

matplotlib.rcParams.update(
    {
        "font.family": "sans-serif",
        "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
        "font.size": 8.5,
        "axes.titlesize": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.edgecolor": GREY,
        "axes.prop_cycle": cycler(color=[INK, *_IN_TURN[:-1]]),
        "lines.linewidth": 1.4,
        "lines.markersize": 3.5,
        "legend.frameon": False,
        "legend.handlelength": 2.8,
        "svg.fonttype": "none",
        "svg.hashsalt": "mlelab",  # the same ids in every build
        "text.parse_math": False,  # a column's name may hold dollar signs
    }
)


def __getattr__(name: str) -> Any:
    return former_name("plots", name)


def panels(count: int = 1, height: float = 2.7, **options: Any) -> tuple[Figure, Any]:
    """A figure, and its axes: one, or an array of `count` side by side.

    `height` is in inches, and `options` are those of matplotlib's `subplots`.
    """
    layout = ConstrainedLayoutEngine(wspace=0.06)
    figure = Figure(figsize=(_WIDTH, height), layout=layout)
    return figure, figure.subplots(1, count, **options)


def legend(figure: Figure) -> Figure:
    """Give the figure one legend for all its axes, clear of the data, and return it."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles))
    # A handle and its margins are about as wide as ten characters.
    widest_first = sorted((len(label) + 10 for label in entries), reverse=True)
    fit_on_a_line = max(1, int((np.cumsum(widest_first) <= _LEGEND_LINE).sum()))
    lines = math.ceil(len(entries) / fit_on_a_line)
    columns = math.ceil(len(entries) / lines)
    figure.legend(
        entries.values(), entries.keys(), loc="outside upper center", ncols=columns
    )
    return figure


def colour_of(method: str) -> str:
    """The colour of the method in a name: `newton_step` gets Newton's."""
    for word in re.findall("[a-z]+", method.lower()):
        if word in COLOURS:
            return COLOURS[word]
    return INK


def curve(position: int) -> dict[str, Any]:
    """Keywords of `plot` for the first, second, ... curve: its own colour and dash."""
    return {
        "color": _IN_TURN[position % len(_IN_TURN)],
        "linestyle": _DASHES[position % len(_DASHES)],
    }


def styles(runs: Mapping[str, Result]) -> list[dict[str, Any]]:
    """Keywords of `plot` for each run. Runs of different methods take their colours."""
    by_method = [colour_of(run.method) for run in runs.values()]
    methods_differ = len(set(by_method)) == len(runs)
    looks = []
    for position, (label, run) in enumerate(runs.items()):
        look = curve(position)
        look["label"] = label
        look["marker"] = _MARKERS[position % len(_MARKERS)]
        look["zorder"] = 3 - position / 100  # the first run lies on top
        if methods_differ:
            look["color"] = by_method[position]
        if run.iterations > _LONGEST_MARKED:
            look["markevery"] = [0]
            look["linewidth"] = 1
        looks.append(look)
    return looks


def thinned(count: int) -> Index:
    """Positions along a curve: all of a short one, and enough of a long one."""
    if count <= 1200:
        return np.arange(count)
    spread = np.linspace(0, count - 1, 900).astype(int)
    return np.union1d(np.arange(100), spread)  # most happens at the start


def traces(
    model: Model,
    runs: Mapping[str, Result],
    log: bool = False,
    log_iterations: bool = False,
) -> Figure:
    """A figure of each parameter against the iteration, for the first three at most.

    `log` and `log_iterations` put those axes on log scales. The MLE is a grey line.
    """
    best = fit(model)
    figure, (row,) = panels(min(len(best.names), 3), squeeze=False)
    for j, ax in enumerate(row):
        ax.axhline(best.estimate[j], color=PALE, linewidth=3, label="MLE")
        for run, look in zip(runs.values(), styles(runs)):
            iterations = thinned(len(run.history))
            values = run.history.theta[iterations, j]
            ax.plot(iterations, values.clip(-_LARGEST_DRAWN, _LARGEST_DRAWN), **look)
        ax.set(xlabel="iteration", ylabel=model.labels[j])
        ax.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        if log:
            ax.set_yscale("log")
        if log_iterations:
            ax.set_xscale("symlog", linthresh=1, linscale=0.3)
            ax.set_xlim(left=-0.2)
    return legend(figure)


def gaps(
    panel: Axes,
    runs: Mapping[str, Result],
    best: Result,
    costs: Mapping[str, float] | None = None,
) -> None:
    """Draw how far each run's log-likelihood is below the maximum, by iteration.

    Given the `costs` of one iteration of each run, draw it against the total cost.
    """
    rounding = 1e-14 * (1 + abs(best.loglik))
    for (label, run), look in zip(runs.items(), styles(runs)):
        spread = np.geomspace(1, len(run.history), 250)
        iterations = np.unique(spread.round().astype(int)) - 1
        gap = best.loglik - run.history.at(iterations).loglik
        gap = gap.clip(rounding, _LARGEST_DRAWN)
        if costs is None:
            panel.plot(iterations, gap, **look)
        else:  # the start costs nothing, which a log axis cannot show
            panel.plot(iterations[1:] * costs[label], gap[1:], **look)
    panel.set(xlabel="iteration", ylabel="log-likelihood below the maximum")
    panel.set_yscale("log")
    if costs is None:
        panel.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    else:
        panel.set_xscale("log")


def survival(
    panel: Axes, time: Array, event: Array, name: str, counts: Array | None = None
) -> None:
    """Draw the Kaplan-Meier curve, which assumes no family of distributions."""
    times, surviving = kaplan_meier(time, event, counts)
    kept = thinned(len(times))
    panel.step(
        [0, *times[kept]],
        [1, *surviving[kept]],
        where="post",
        color=GREY,
        label="Kaplan–Meier",
    )
    panel.set(xlabel=name, ylabel="share surviving", ylim=(0, 1.02))
