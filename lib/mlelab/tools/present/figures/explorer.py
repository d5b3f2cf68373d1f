"""Paths for the start explorer. The page only draws them: every one is computed here, by the library."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from mlelab.fitting import fit_many
from mlelab.foundations.arrays import Array
from mlelab.solvers.result import Result
from mlelab.tools.present.figures import plots
from mlelab.tools.present.figures.plane import Plane

_SIDE, _FULL = 15, 1000


def explore(
    plane: Plane, methods: Mapping[str, Mapping[str, Any]], shares: tuple[float, float]
) -> tuple[Figure, dict[str, Any]]:
    """A still figure of each method from one start, and the paths from a grid of starts over a backdrop."""
    backdrop, panel = plots.panels(height=3.8)
    plane.contours(panel)
    svg = plots.as_svg(backdrop)
    to_box = panel.transData + panel.transAxes.inverted()

    def pixels(theta: Array) -> Array:
        """Positions in the plot's box. A far-off point is pulled in along its own direction."""
        with np.errstate(all="ignore"):
            xy = np.nan_to_num(to_box.transform(plane.place(theta)) - 0.5, posinf=1e9, neginf=-1e9)
        xy /= np.maximum(1, np.abs(xy).max(axis=1, keepdims=True) / 20)
        return np.asarray(np.round(_FULL * (xy * [1, -1] + 0.5)).astype(int))

    def path(theta: Array) -> list[int]:
        """The first iterates, then ever fewer, without those that land on the same pixel."""
        later = np.geomspace(min(30, len(theta)), len(theta), 25).round().astype(int) - 1
        xy = pixels(theta[np.unique(np.append(np.arange(min(30, len(theta))), later))])
        return list(xy[np.append(True, np.diff(xy, axis=0).any(axis=1))].ravel().tolist())

    inner = [ticks[1::2] for ticks in plane.ticks(2 * _SIDE + 1)]
    starts = plane.through(*(mesh.ravel() for mesh in np.meshgrid(*inner)))
    first = int(shares[0] * _SIDE) + _SIDE * int(shares[1] * _SIDE) * (plane.axes - 1)
    choices = []
    still: dict[str, Result] = {}
    for name, steps in methods.items():
        for step, options in steps.items():
            runs = list(fit_many(plane.model, starts, **options))
            if step == next(iter(steps)):
                still[f"{name}: {runs[first].status}"] = runs[first]
            outcomes = [[str(run.status), run.iterations, path(run.history.theta)] for run in runs]
            choices.append(
                {"method": name, "step": step, "colour": plots.colour_of(runs[0].method), "runs": outcomes}
            )
    figure, still_panel = plots.panels(height=3.8)
    plane.contours(still_panel, still)
    return plots.legend(figure), {
        "backdrop": svg,
        "box": [round(edge, 5) for edge in panel.get_position().bounds],
        "starts": pixels(starts).tolist(),
        "labels": [", ".join(f"{x:.3g}" for x in start[:2]) for start in starts],
        "side": _SIDE,
        "first": first,
        "choices": choices,
    }
