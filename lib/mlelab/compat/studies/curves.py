"""Newton's iterates, drawn on a function of one variable."""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.figure import Figure

from mlelab.compat.plots import style
from mlelab.foundations.arrays import Array
from mlelab.tools.present.figures import plots

Curve = Callable[[Array], Array]


def tangents(g: Curve, iterates: Array, label: str) -> Figure:
    """The first three steps to a root: up to the curve, and along its tangent."""
    figure, panel = plots.panels(height=3.1)
    first = iterates[:4].clip(-1e9, 50)  # so that the curve cannot overflow
    x = np.linspace(min(0, *first), max(4, *first), 200)
    panel.axhline(0, color=plots.GREY, linewidth=0.8)
    panel.plot(x, g(x), label=label)
    for name, here, there in zip(["x₀", "x₁", "x₂"], first, first[1:]):
        panel.plot([here, here], [0, g(here)], ":", color=plots.GREY)
        panel.plot([here, there], [g(here), 0], **style("newton"), label="tangents")
        below = (0, -12)
        panel.annotate(name, (here, 0), below, textcoords="offset points", ha="center")
    panel.set(xlabel="x", ylabel="g(x)")
    return plots.legend(figure)


def ascent(f: Curve, iterates: Array, regions: Mapping[str, float]) -> Figure:
    """A run on f. `regions` gives three labels and reaches from 0, the widest first."""
    figure, panel = plots.panels(height=2.9)
    for (label, reach), colour in zip(regions.items(), plots.REGIONS):
        panel.axvspan(-reach, reach, color=colour, label=label)
    edge = max(regions.values())
    x = np.linspace(-edge, edge, 201)
    panel.plot(x, f(x))
    path = iterates.clip(-1e3, 1e3)
    panel.plot(path, f(path), **style("newton"), label="the run")
    panel.set(xlabel="x", ylabel="f(x)", xlim=(-edge, edge))
    return plots.legend(figure)
