"""A window on a log-likelihood surface, for contours, paths and maps of starts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, to_hex
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from numpy.typing import NDArray

from mlelab.fitting import fit
from mlelab.fitting.judgement import Fits
from mlelab.foundations.arrays import Array, vector
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result, Status
from mlelab.tools.present.figures import plots
from mlelab.tools.present.runs import tally
from mlelab.tools.present.words import num

_FAILURES = {
    Status.SINGULAR: "#d9d9d9",
    Status.DIVERGED: "#f5eedc",
    Status.NO_UPHILL_STEP: "#f4c7a1",
    Status.ITERATION_LIMIT: "#f0d9e6",
    Status.STOPPED_EARLY: "#cfe6f5",
    Status.NOT_A_MAXIMUM: "#b9a99a",
    Status.BOUNDARY: "#999999",
}


class Plane:
    """The first two parameters, with any others held at the MLE. With only one, the second axis is height.

    `window` is a (low, high) for each axis. Left out, it reaches `reach` standard errors from the MLE.
    """

    def __init__(
        self,
        model: Model,
        window: Sequence[Sequence[float]] | None = None,
        reach: float = 8,
        log: bool = False,
    ) -> None:
        self.model, self.best, self.log = model, fit(model), log
        self.axes = min(len(model.names), 2)
        centre, margin = self.best.estimate[:2, None], reach * self.best.se[:2, None] * [-1, 1]
        derived = centre * np.exp(np.clip(margin / centre, -5, 5)) if log else centre + margin
        self.window = derived if window is None else np.array(window, dtype=float)[: self.axes]
        if self.window.shape != (self.axes, 2) or not (np.diff(self.window) > 0).all():
            raise ValueError(
                f"window needs a [low, high] for each of {', '.join(model.names[:2])}; got {window}"
            )

    def ticks(self, side: int) -> list[Array]:
        return [(np.geomspace if self.log else np.linspace)(low, high, side) for low, high in self.window]

    def through(self, *coordinates: Array | float) -> Array:
        """Whole parameter vectors for places in the window."""
        return vector(*coordinates[: self.axes], *self.best.estimate[2:])

    def grid(self, side: int) -> Array:
        """A stack of parameter vectors that covers the window."""
        return self.through(*(mesh.ravel() for mesh in np.meshgrid(*self.ticks(side))))

    def slider_ranges(self) -> dict[str, tuple[float, float, float]]:
        """Sliders called `first` and `second` that move a start over the window."""
        ranges = self.window[[0, -1]].tolist()
        return {
            name: (low, high, low + 0.6 * (high - low))
            for name, (low, high) in zip(("first", "second"), ranges)
        }

    def place(self, theta: Array) -> Array:
        """Where parameter vectors are drawn."""
        xy = theta[..., :2] if self.axes == 2 else vector(theta[..., 0], self.model.loglik(theta))
        return np.clip(xy, -1e12 * np.abs(self.window).max(), 1e12 * np.abs(self.window).max())

    @cached_property
    def _drop(self) -> Array:
        return self.best.loglik - self.model.loglik(self.grid(101 if self.model.rows <= 5000 else 41))

    def _frame(self, panel: Axes) -> None:
        panel.plot(
            *self.place(self.best.estimate),
            "*",
            color=plots.INK,
            markersize=10,
            markeredgecolor="white",
            markeredgewidth=0.6,
            zorder=5,
            label="MLE",
        )
        scale = "log" if self.log else "linear"
        panel.set(xscale=scale, xlim=self.window[0], xlabel=self.model.labels[0])
        if self.axes == 2:
            panel.set(yscale=scale, ylim=self.window[1], ylabel=self.model.labels[1])

    def contours(self, panel: Axes, runs: Mapping[str, Result] | None = None) -> None:
        """Contours at 1, 3, 10, 30, ... below the maximum, with the paths of `runs` on them."""
        if self.axes == 1:
            panel.plot(self.ticks(len(self._drop))[0], self.best.loglik - self._drop, color=plots.GREY)
            panel.set(ylabel="log-likelihood", ylim=panel.get_ylim())
        else:
            side = round(np.sqrt(len(self._drop)))
            height = np.log10(np.clip(np.nan_to_num(self._drop, nan=np.inf), 1e-3, 1e12)).reshape(side, side)
            levels = np.log10([factor * 10.0**power for power in range(7) for factor in (1, 3)])
            panel.contour(*self.ticks(side), height, levels=levels, colors="#bbbbbb", linewidths=0.7)
        for run, look in zip((runs or {}).values(), plots.styles(runs or {})):
            panel.plot(*self.place(run.history.theta[:3000]).T, **look)
        self._frame(panel)

    def relief(self, heights: Mapping[str, Array]) -> Figure:
        """Values at the points of `grid`, as surfaces in three dimensions; as curves, for one parameter."""
        solid = {"subplot_kw": {"projection": "3d"}} if self.axes == 2 else {}
        figure, panels = plots.panels(len(heights), height=3.3, squeeze=False, **solid)
        figure.set_layout_engine("constrained", rect=(0, 0, 0.94, 1))  # the layout overlooks slanted labels
        for panel, (name, values) in zip(panels[0], heights.items()):
            values, ticks = np.clip(values, -1e300, 1e300), self.ticks(round(len(values) ** (1 / self.axes)))
            if (power := int(np.log10(np.abs(values).max() + 1))) > 4:
                values, name = values / 10.0**power, f"{name} ÷ {num(10.0**power)}"
            if self.axes == 1:
                panel.plot(ticks[0], values)
                panel.set(xlabel=self.model.labels[0], ylabel=name)
                continue
            x, y = np.meshgrid(*ticks)
            panel.plot_wireframe(x, y, values.reshape(x.shape), color=plots.INK, linewidth=0.25)
            panel.set(xlabel=self.model.labels[0], ylabel=self.model.labels[1], title=name)
            panel.locator_params(nbins=4)
            panel.view_init(22, -60)
            panel.set_box_aspect(None, zoom=0.85)
        return figure

    def show(self, *runs: Result) -> Figure:
        """The contours with these runs on them, each labelled by how it ended."""
        figure, panel = plots.panels(height=3.6)
        self.contours(panel, {f"{run.method}: {tally([run])}": run for run in runs})
        return plots.legend(figure)

    def maps(self, fits: Mapping[str, Fits]) -> Figure:
        """For runs from each point of `grid`: iterations to converge in colour, and failures by status."""
        figure, (panels,) = plots.panels(
            len(fits), height=3.3 if len(fits) < 3 else 2.8, sharey=True, squeeze=False
        )
        needed = np.maximum(np.concatenate([runs.iterations[runs.converged] for runs in fits.values()]), 1)
        most = needed.max(initial=1)
        steps = np.unique(np.geomspace(needed.min(initial=most), most + 1, 9).round())
        scale = ScalarMappable(BoundaryNorm(steps, 256), "viridis_r")
        for panel, (title, runs) in zip(panels, fits.items()):
            colours = np.array(
                [to_hex(colour) for colour in scale.to_rgba(np.clip(runs.iterations, 1, most))]
            )
            for status, colour in _FAILURES.items():
                colours[runs.status == status] = colour
            self._paint(panel, colours)
            self._frame(panel)
            panel.set_title(f"{title}\n{runs.converged.sum():,} of {len(runs):,} converge")
            if self.axes == 1:
                panel.set(ylim=(0, 1), yticks=[])
            panel.label_outer()
        figure.colorbar(scale, ax=panels, label="iterations to converge")
        seen = [
            status for status in _FAILURES if any((runs.status == status).any() for runs in fits.values())
        ]
        if seen:
            keys = [Patch(facecolor=_FAILURES[status], edgecolor=plots.GREY, label=status) for status in seen]
            figure.legend(handles=keys, loc="outside lower center", ncols=min(len(keys), 5), handlelength=1.2)
        return figure

    def _paint(self, panel: Axes, colours: NDArray[np.str_]) -> None:
        """One path for each colour, of merged cells: a shape for each cell would take megabytes."""
        side = round(len(colours) ** (1 / self.axes))
        edges = [np.concatenate([ticks[:1], ticks[1::2], ticks[-1:]]) for ticks in self.ticks(2 * side - 1)]
        x, y = edges if self.axes == 2 else (edges[0], np.arange(2.0))
        strips = defaultdict(list)
        for row, cells in enumerate(colours.reshape(-1, side)):
            for first, last in pairwise([0, *(1 + np.flatnonzero(cells[1:] != cells[:-1])), side]):
                low, high = y[row : row + 2]
                strips[str(cells[first])].append(
                    [(x[first], low), (x[last], low), (x[last], high), (x[first], high)]
                )
        for colour, corners in strips.items():
            panel.add_artist(
                PathPatch(Path.make_compound_path_from_polys(np.array(corners)), color=colour, linewidth=0.2)
            )
