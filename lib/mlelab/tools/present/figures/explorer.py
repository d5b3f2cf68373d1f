"""Paths for the figure on which a reader picks a start. The page only draws them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mlelab.fitting import fit_many
from mlelab.foundations.arrays import Array, Index
from mlelab.solvers.result import Result
from mlelab.tools.common.endings import ending
from mlelab.tools.present.figures import plots
from mlelab.tools.present.figures.plane import Plane
from mlelab.tools.present.figures.svg import as_svg

_SIDE = 15  # starts along each axis
_BOX = 1000  # the plot's width and height, in the units of the page's drawing


def explore(
    plane: Plane, methods: Mapping[str, Mapping[str, Any]], shares: tuple[float, float]
) -> tuple[Figure, dict[str, Any], str]:
    """A still figure from one start, the paths from many, and a line of caption."""
    backdrop, panel = plots.panels(height=3.8)
    plane.contours(panel)
    backdrop_svg = as_svg(backdrop)  # this also lays the figure out
    centres = [ticks[1::2] for ticks in plane.ticks(2 * _SIDE + 1)]
    starts = plane.through(*(mesh.ravel() for mesh in np.meshgrid(*centres)))
    first = int(shares[0] * _SIDE)
    if plane.axes == 2:
        first += _SIDE * int(shares[1] * _SIDE)

    choices = []
    still: dict[str, Result] = {}
    for name, steps in methods.items():
        for position, (step, options) in enumerate(steps.items()):
            runs = list(fit_many(plane.model, starts, **options))
            if position == 0:
                still[f"{name}: {ending(runs[first].status)}"] = runs[first]
            choice = {
                "method": name,
                "step": step,
                "colour": plots.colour_of(runs[0].method),
                "runs": [_outcome(run, plane, panel) for run in runs],
            }
            choices.append(choice)

    labels = [", ".join(f"{x:.3g}" for x in start[:2]) for start in starts]
    paths = {
        "backdrop": backdrop_svg,
        "box": [round(edge, 5) for edge in panel.get_position().bounds],
        "starts": _pixels(starts, plane, panel).tolist(),
        "labels": labels,
        "side": _SIDE,
        "first": first,
        "choices": choices,
    }
    figure, still_panel = plots.panels(height=3.8)
    plane.contours(still_panel, still)
    ring = {"color": plots.INK, "markersize": 9, "fillstyle": "none", "label": "start"}
    still_panel.plot(*plane.place(starts[first]), "o", **ring)
    invitation = (
        f"The runs begin at ({labels[first]}); on the web page you can move the start, "
        "and change the method."
    )
    return plots.legend(figure), paths, invitation


def _outcome(run: Result, plane: Plane, panel: Axes) -> list[Any]:
    """A run's status, iterations and path: its first iterates, and then ever fewer."""
    count = len(run.history)
    early = min(30, count)
    kept = np.arange(early)
    if count > early:
        later = np.geomspace(early, count, 25).round().astype(int) - 1
        kept = np.union1d(kept, later)
    xy = _pixels(run.history.theta[kept], plane, panel)
    moved = np.append(True, np.diff(xy, axis=0).any(axis=1))
    return [str(run.status), run.iterations, xy[moved].ravel().tolist()]


def _pixels(theta: Array, plane: Plane, panel: Axes) -> Index:
    """Positions in the plot's box. A far one is pulled in along its own direction."""
    with np.errstate(all="ignore"):
        on_screen = panel.transData.transform(plane.place(theta))
        from_centre = (on_screen - panel.bbox.p0) / panel.bbox.size - 0.5
    xy = np.nan_to_num(from_centre, posinf=1e9, neginf=-1e9)
    xy /= np.maximum(1, np.abs(xy).max(axis=1, keepdims=True) / 20)
    downwards = xy * [1, -1] + 0.5  # the page measures from the top left corner
    return np.asarray(np.round(_BOX * downwards).astype(int))
