"""One style for every figure, and the plots that several chapters share."""

import io
import re
import warnings
from collections.abc import Mapping
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import (
    FuncFormatter,
    LogLocator,
    MaxNLocator,
    NullFormatter,
    NullLocator,
)

from mlelab.fitting import fit
from mlelab.foundations.arrays import Array
from mlelab.models.shared.lifetimes import kaplan_meier
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result
from mlelab.tools.present.words import num, power_of_ten

# Okabe and Ito's palette, with one of Paul Tol's for SQUAREM.
COLOURS = {
    "newton": "#0072b2",
    "root": "#0072b2",
    "scoring": "#009e73",
    "gradient": "#e69f00",
    "sgd": "#cc79a7",
    "em": "#d55e00",
    "squarem": "#882255",
    "bfgs": "#56b4e9",
    "auto": "#222222",
}
INK, GREY, PALE = "#222222", "#777777", "#d9d9d9"
REGIONS = ("#eeeeee", "#fbe9c6", "#e3f1fa")
"""Backgrounds for where a method fails, where it needs a safeguard, and where it works."""
_DASHES = ["-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.5, 1, 1.5))]

matplotlib.rcParams.update(
    {
        "font.family": "sans-serif",
        "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
        "font.size": 8.5,
        "axes.titlesize": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.edgecolor": GREY,
        "axes.prop_cycle": matplotlib.cycler(color=[INK, GREY]),  # type: ignore[attr-defined]
        "lines.linewidth": 1.4,
        "lines.markersize": 3.5,
        "legend.frameon": False,
        "legend.handlelength": 2.8,
        "svg.fonttype": "none",
        "svg.hashsalt": "mlelab",  # the same ids in every build
        "text.parse_math": False,  # a column's name may hold dollar signs
    }
)


def panels(count: int = 1, height: float = 2.7, **options: Any) -> tuple[Figure, Any]:
    """A figure with panels side by side: one Axes, or an array of them."""
    figure = Figure(figsize=(6.6, height), layout=ConstrainedLayoutEngine(wspace=0.06))
    return figure, figure.subplots(1, count, **options)


def colour_of(method: str) -> str:
    """A step function takes the colour of the method in its name: `newton_step` is Newton's."""
    return next((COLOURS[word] for word in re.findall("[a-z]+", method.lower()) if word in COLOURS), INK)


def style(method: str, variant: int = 0) -> dict[str, Any]:
    """A method's colour. Its runs differ in shade, dash and marker, so that none relies on hue alone."""
    colour, mix = np.array(to_rgb(colour_of(method))), (0, -0.6, 0.3, -0.3, -0.85)[variant % 5]
    shade = colour + mix * (1 - colour if mix > 0 else colour)
    return {"color": tuple(shade), "linestyle": _DASHES[variant % 4], "marker": "os^Dv"[variant % 5]}


def styles(runs: Mapping[str, Result]) -> list[dict[str, Any]]:
    """A style for each run. Only short runs mark every iterate."""
    colours = [colour_of(run.method) for run in runs.values()]
    return [
        style(run.method, colours[:k].count(colours[k]))
        | {"label": label, "zorder": 3 - k / 100}
        | ({} if run.iterations <= 45 else {"markevery": [0], "linewidth": 1})
        for k, (label, run) in enumerate(runs.items())
    ]


def legend(figure: Figure) -> Figure:
    """One legend for all panels, above them and so clear of the data."""
    entries = {
        label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels())
    }
    widths = sorted(len(label) + 10 for label in entries)
    fitting = max([1, *(k for k in range(1, len(widths) + 1) if sum(widths[-k:]) <= 100)])
    lines = -(-len(entries) // fitting)
    figure.legend(
        entries.values(), entries.keys(), loc="outside upper center", ncols=-(-len(entries) // lines)
    )
    return figure


def _thinned(count: int) -> Any:
    """Positions along a run: all of a short one, and enough of a long one to look the same."""
    return (
        np.arange(count)
        if count <= 1200
        else np.unique(np.append(np.arange(100), np.linspace(0, count - 1, 900).astype(int)))
    )


def traces(
    model: Model, runs: Mapping[str, Result], log: bool = False, log_iterations: bool = False
) -> Figure:
    """Each parameter against the iteration, with the MLE as a grey line. Shows at most three parameters."""
    best = fit(model)
    figure, axes = panels(min(len(best.names), 3), squeeze=False)
    for j, panel in enumerate(axes[0]):
        panel.axhline(best.estimate[j], color=PALE, linewidth=3, label="MLE")
        for run, look in zip(runs.values(), styles(runs)):
            k = _thinned(len(run.history))
            panel.plot(k, np.clip(run.history.theta[k, j], -1e100, 1e100), **look)
        panel.set(xlabel="iteration", ylabel=model.labels[j], yscale="log" if log else "linear")
        panel.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        if log_iterations:
            panel.set_xscale("symlog", linthresh=1, linscale=0.3)
            panel.set_xlim(left=-0.2)
    return legend(figure)


def gaps(
    panel: Axes, runs: Mapping[str, Result], best: Result, costs: Mapping[str, float] | None = None
) -> None:
    """How far each run is below the maximum, against iterations or, given the cost of one, total cost."""
    floor = 1e-14 * (1 + abs(best.loglik))
    for (label, run), look in zip(runs.items(), styles(runs)):
        k = np.unique(np.geomspace(1, len(run.history), 250).round().astype(int)) - 1
        gap = np.clip(best.loglik - run.history.at(k).loglik, floor, 1e100)
        first = 0 if costs is None else 1  # the start costs nothing, which a log axis cannot show
        panel.plot((k * (costs[label] if costs else 1))[first:], gap[first:], **look)
    panel.set(xlabel="iteration", ylabel="log-likelihood below the maximum", yscale="log")
    if costs is None:
        panel.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    else:
        panel.set_xscale("log")


def held(model: Model) -> str:
    """A clause for the caption of a plot that shows only the first two parameters."""
    return ", with the other parameters held at the MLE" * (len(model.names) > 2)


def survival(panel: Axes, time: Array, event: Array, name: str, counts: Array | None = None) -> None:
    """The Kaplan-Meier estimate, which assumes no family of distributions."""
    times, surviving = kaplan_meier(time, event, counts)
    k = _thinned(len(times))
    panel.step([0, *times[k]], [1, *surviving[k]], where="post", color=GREY, label="Kaplan–Meier")
    panel.set(xlabel=name, ylabel="share surviving", ylim=(0, 1.02))


def as_svg(figure: Figure) -> str:
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if axis.get_scale() in ("log", "symlog"):  # the stock labels need mathtext
            axis.set_major_formatter(FuncFormatter(lambda value, _: num(value, 6)))
            axis.set_minor_formatter(NullFormatter())
            axis.set_minor_locator(NullLocator())
        if axis.get_scale() == "log":
            decades = np.ptp(np.log10(axis.get_view_interval()))
            steps = (1,) if decades > 2.2 else (1, 2, 5) if decades > 0.9 else range(1, 10)
            axis.set_major_locator(
                LogLocator(subs=tuple(steps), numticks=6) if decades > 0.5 else MaxNLocator(4)
            )
            if decades > 5:
                axis.set_major_formatter(FuncFormatter(lambda value, _: power_of_ten(round(np.log10(value)))))
    out = io.StringIO()
    with warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", "Glyph .* missing"
        )  # text stays text, so the reader's fonts supply it
        figure.savefig(out, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    svg = out.getvalue()
    return re.sub(
        r' d="[^"]*"',
        lambda path: re.sub(r"(\.\d\d)\d+", r"\1", path[0]).replace(" \n", ""),
        svg[svg.index("<svg") :],
    )


def describe(figure: Figure) -> str:
    """Alt text: what is plotted against what."""
    plotted = dict.fromkeys(
        f"{axes.get_ylabel()} against {axes.get_xlabel()}"
        for axes in figure.axes
        if axes.get_xlabel() and axes.get_ylabel()
    )
    series = [text.get_text() for key in figure.legends for text in key.get_texts()]
    return f"Plot of {'; '.join(plotted) or 'the results'}." + (
        f" Shown: {'; '.join(series)}." if series else ""
    )
