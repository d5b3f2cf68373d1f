"""A finished figure as SVG, and as words for those who cannot see it."""

import io
import re
import warnings
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import (
    FixedLocator,
    FuncFormatter,
    Locator,
    LogLocator,
    MaxNLocator,
    NullFormatter,
    NullLocator,
)

from mlelab.tools.present.words import num, power_of_ten


def as_svg(figure: Figure) -> str:
    """The figure's SVG, the same in every build."""
    for axes in figure.axes:
        for axis in axes.xaxis, axes.yaxis:
            if axis.get_scale() in ("log", "symlog"):
                _label_log_axis(axis)
    out = io.StringIO()
    canvas = figure.canvas
    dpi = figure.dpi
    no_metadata = dict.fromkeys(["Date", "Creator", "Format", "Type"])
    with warnings.catch_warnings():
        # Text stays text, so the reader's fonts supply what matplotlib's lack.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        # `savefig` would draw it all twice, first to lay it out.
        svg_canvas: Any = FigureCanvasSVG(figure)
        svg_canvas.print_svg(out, metadata=no_metadata)
    figure.set_canvas(canvas)
    figure.set_dpi(dpi)
    text = out.getvalue()
    return re.sub(r' d="[^"]*"', _shortened, text[text.index("<svg") :])


def _shortened(path: re.Match[str]) -> str:
    """A path to two decimals of a point, which is finer than any printer."""
    return re.sub(r"(\.\d\d)\d+", r"\1", path[0]).replace(" \n", "")


def _label_log_axis(axis: Axis) -> None:
    """Plain labels: matplotlib's own need mathtext, which is slow and switched off."""
    axis.set_minor_formatter(NullFormatter())
    axis.set_minor_locator(NullLocator())
    if isinstance(axis.get_major_locator(), FixedLocator):  # the author chose the ticks
        if not isinstance(axis.get_major_formatter(), FuncFormatter):
            axis.set_major_formatter(FuncFormatter(_as_number))
        return
    axis.set_major_formatter(FuncFormatter(_as_number))
    if axis.get_scale() == "log":
        decades = np.ptp(np.log10(axis.get_view_interval()))
        axis.set_major_locator(_ticks_for(decades))
        if decades > 5:
            axis.set_major_formatter(FuncFormatter(_as_power))


def _ticks_for(decades: float) -> Locator:
    if decades > 2.2:
        return LogLocator(subs=(1,), numticks=6)
    if decades > 0.9:
        return LogLocator(subs=(1, 2, 5), numticks=6)
    if decades > 0.5:
        return LogLocator(subs=tuple(range(1, 10)), numticks=6)
    return MaxNLocator(4)


def _as_number(value: float, position: int) -> str:
    return num(value, 6)


def _as_power(value: float, position: int) -> str:
    return power_of_ten(round(np.log10(value)))


def describe(figure: Figure) -> str:
    """Alt text: what is plotted against what, and the legend's entries."""
    plotted = []
    for axes in figure.axes:
        pair = f"{axes.get_ylabel()} against {axes.get_xlabel()}"
        if axes.get_xlabel() and axes.get_ylabel() and pair not in plotted:
            plotted.append(pair)
    series = []
    for legend in figure.legends:
        series += [text.get_text() for text in legend.get_texts()]
    words = f"Plot of {'; '.join(plotted) or 'the results'}."
    if series:
        words += f" Shown: {'; '.join(series)}."
    return words
