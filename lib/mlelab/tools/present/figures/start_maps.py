"""Maps on which each cell is a start, coloured by how the run from it ended."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, to_hex
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from numpy.typing import NDArray

from mlelab.fitting.judgement import Fits
from mlelab.foundations.arrays import Array
from mlelab.solvers.result import Status
from mlelab.tools.common.endings import ending
from mlelab.tools.present.figures import plots

_FAILURES = {
    Status.SINGULAR: "#d9d9d9",
    Status.DIVERGED: "#f3dfa2",
    Status.NO_UPHILL_STEP: "#eeaa78",
    Status.ITERATION_LIMIT: "#e6b8d4",
    Status.STOPPED_EARLY: "#cfe6f5",
    Status.NOT_A_MAXIMUM: "#b9a99a",
    Status.BOUNDARY: "#999999",
}


def draw(
    fits: Mapping[str, Fits], edges: list[Array], frame: Callable[[Axes], None]
) -> Figure:
    """A map for each title. `edges` bound the cells, and `frame` labels the axes."""
    height = 3.3 if len(fits) < 3 else 2.8
    figure, (row,) = plots.panels(len(fits), height, sharey=True, squeeze=False)
    scale = _colour_scale(fits)
    one_axis = len(edges) == 1
    x_edges = edges[0]
    y_edges = np.arange(2.0) if one_axis else edges[1]
    for panel, (title, runs) in zip(row, fits.items()):
        _paint(panel, _colours(runs, scale), x_edges, y_edges)
        frame(panel)
        panel.set_title(f"{title}\n{runs.converged.sum():,} of {len(runs):,} converge")
        if one_axis:
            panel.set(ylim=(0, 1), yticks=[])
        panel.label_outer()
    figure.colorbar(scale, ax=row, label="iterations to converge")
    keys = []
    for status, colour in _FAILURES.items():
        if any((runs.status == status).any() for runs in fits.values()):
            label = (
                "stopped short" if status == Status.STOPPED_EARLY else ending(status)
            )
            keys.append(Patch(facecolor=colour, edgecolor=plots.GREY, label=label))
    if keys:
        figure.legend(
            handles=keys,
            loc="outside lower center",
            ncols=min(len(keys), 5),
            handlelength=1.2,
        )
    return figure


def _colour_scale(fits: Mapping[str, Fits]) -> ScalarMappable:
    """At most eight bands of iterations, evenly spaced in their logs."""
    needed = np.concatenate([runs.iterations[runs.converged] for runs in fits.values()])
    most = needed.max(initial=1)
    fewest = max(needed.min(initial=most), 1)
    limits = np.unique(np.geomspace(fewest, most + 1, 9).round())
    return ScalarMappable(BoundaryNorm(limits, 256), "viridis_r")


def _colours(runs: Fits, scale: ScalarMappable) -> NDArray[np.str_]:
    counts, positions = np.unique(runs.iterations.clip(min=1), return_inverse=True)
    palette = np.array([to_hex(colour) for colour in scale.to_rgba(counts)])
    colours: NDArray[np.str_] = palette[positions]
    for status, colour in _FAILURES.items():
        colours[runs.status == status] = colour
    return colours


def _paint(panel: Axes, colours: NDArray[np.str_], x: Array, y: Array) -> None:
    """One path of merged cells for each colour: a shape a cell would take megabytes."""
    side = len(x) - 1
    strips = defaultdict(list)
    for cells, (low, high) in zip(colours.reshape(-1, side), pairwise(y)):
        changes = 1 + np.flatnonzero(cells[1:] != cells[:-1])
        for first, last in pairwise([0, *changes, side]):
            left = x[first]
            right = x[last]
            corners = [(left, low), (right, low), (right, high), (left, high)]
            strips[str(cells[first])].append(corners)
    for colour, rectangles in strips.items():
        path = Path.make_compound_path_from_polys(np.array(rectangles))
        panel.add_artist(PathPatch(path, color=colour, linewidth=0.2))
