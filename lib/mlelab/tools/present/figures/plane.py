"""A window on a log-likelihood surface, for contours, paths and maps of starts."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mlelab.fitting import fit
from mlelab.fitting.judgement import Fits
from mlelab.foundations.arrays import Array, vector
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result
from mlelab.tools.common.endings import ending
from mlelab.tools.present.figures import plots, start_maps
from mlelab.tools.present.words import num

_CONTOURS = np.outer(10.0 ** np.arange(7), [1, 3]).ravel()  # 1, 3, 10, 30, ...
_LONGEST_PATH = 3000  # iterates; later ones would only thicken the same blot


class Plane:
    """The first two parameters of a model, with any others held at the MLE.

    For a model with one parameter, the second axis is the log-likelihood.

    Parameters
    ----------
    model : Model
        The likelihood.
    window : sequence of (low, high), optional
        The range of each axis.
    reach : float
        Without a `window`, the axes reach this many standard errors from the MLE.
    log : bool
        Use log scales, for positive parameters.

    Raises
    ------
    ValueError
        If `window` lacks a range for an axis.

    Examples
    --------
    >>> from mlelab import models
    >>> plane = Plane(models.Normal([1, 2, 6]), window=[[0, 6], [1, 9]])
    >>> plane.grid(2).tolist()
    [[0.0, 1.0], [6.0, 1.0], [0.0, 9.0], [6.0, 9.0]]
    """

    def __init__(
        self,
        model: Model,
        window: Sequence[Sequence[float]] | None = None,
        reach: float = 8,
        log: bool = False,
    ) -> None:
        self.model = model
        self.best = fit(model)
        self.log = log
        self.axes = min(len(model.names), 2)
        if window is None:
            self.window = self._around_the_maximum(reach)
        else:
            self.window = np.array(window, dtype=float)[: self.axes]
        if self.window.shape != (self.axes, 2) or not (np.diff(self.window) > 0).all():
            names = ", ".join(model.names[:2])
            raise ValueError(
                f"window needs a [low, high] for each of {names}; got {window}"
            )

    def _around_the_maximum(self, reach: float) -> Array:
        centre = self.best.estimate[:2, None]
        margins = reach * self.best.se[:2, None] * np.array([-1, 1])
        if self.log:  # a factor of e**5 each way is as much as a figure can show
            return np.asarray(centre * np.exp(np.clip(margins / centre, -5, 5)))
        return np.asarray(centre + margins)

    def ticks(self, side: int) -> list[Array]:
        """`side` evenly spaced values along each axis."""
        spaced = np.geomspace if self.log else np.linspace
        return [spaced(low, high, side) for low, high in self.window]

    def through(self, *coordinates: Array | float) -> Array:
        """Whole parameter vectors for places in the window."""
        return vector(*coordinates[: self.axes], *self.best.estimate[2:])

    def grid(self, side: int) -> Array:
        """Parameter vectors that cover the window, one to a row."""
        return self.through(*(mesh.ravel() for mesh in np.meshgrid(*self.ticks(side))))

    def slider_ranges(self) -> dict[str, tuple[float, float, float]]:
        """Sliders called `first` and `second`, which move a start over the window."""
        ranges = {}
        for name, (low, high) in zip(
            ["first", "second"], self.window[[0, -1]].tolist()
        ):
            ranges[name] = (low, high, low + 0.6 * (high - low))
        return ranges

    def place(self, theta: Array) -> Array:
        """Where parameter vectors are drawn."""
        if self.axes == 2:
            xy = theta[..., :2]
        else:
            xy = vector(theta[..., 0], self.model.loglik(theta))
        far = 1e12 * np.abs(self.window).max()  # beyond this, drawing overflows
        return np.clip(xy, -far, far)

    @cached_property
    def _depth(self) -> Array:
        """How far the surface lies below its maximum, on a grid."""
        cells = self.model.rows * len(self.model.names)
        side = 101 if cells <= 20_000 else 41
        return self.best.loglik - self.model.loglik(self.grid(side))

    def frame(self, panel: Axes) -> None:
        """Fit the axes to the window, label them, and mark the MLE."""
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
        """Draw contours 1, 3, 10, 30, ... below the maximum, and the runs' paths."""
        if self.axes == 1:
            (values,) = self.ticks(len(self._depth))
            panel.plot(values, self.best.loglik - self._depth, color=plots.GREY)
            panel.set(ylabel="log-likelihood", ylim=panel.get_ylim())
        else:
            side = round(np.sqrt(len(self._depth)))
            depth = np.nan_to_num(self._depth, nan=np.inf).clip(1e-3, 1e12)
            panel.contour(
                *self.ticks(side),
                np.log10(depth).reshape(side, side),  # logs interpolate more smoothly
                levels=np.log10(_CONTOURS),
                colors="#bbbbbb",
                linewidths=0.7,
            )
        for run, look in zip((runs or {}).values(), plots.styles(runs or {})):
            panel.plot(*self.place(run.history.theta[:_LONGEST_PATH]).T, **look)
        self.frame(panel)

    def show(self, *runs: Result) -> Figure:
        """A figure of the contours with these runs, each labelled by how it ended."""
        labelled = {}
        for run in runs:
            label = f"{run.method}: {ending(run.status)} at iteration {run.iterations}"
            labelled[label] = run
        figure, panel = plots.panels(height=3.6)
        self.contours(panel, labelled)
        return plots.legend(figure)

    def maps(self, fits: Mapping[str, Fits]) -> Figure:
        """A figure of how the runs from each start of `grid` ended, for each title."""
        side = round(len(next(iter(fits.values()))) ** (1 / self.axes))
        # Each start is the centre of its cell, so the edges lie halfway between starts.
        halves = self.ticks(2 * side - 1)
        edges = [np.concatenate([each[:1], each[1::2], each[-1:]]) for each in halves]
        return start_maps.draw(fits, edges, self.frame)

    def relief(self, heights: Mapping[str, Array]) -> Figure:
        """A figure of values at the points of `grid`, as a surface for each name."""
        solid = {"projection": "3d"} if self.axes == 2 else {}
        figure, (row,) = plots.panels(
            len(heights), height=3.3, squeeze=False, subplot_kw=solid
        )
        # The layout overlooks slanted labels, so leave them a margin.
        figure.set_layout_engine("constrained", rect=(0, 0, 0.94, 1))
        for panel, (name, values) in zip(row, heights.items()):
            self._surface(panel, name, values.clip(-1e300, 1e300))
        return figure

    def _surface(self, panel: Axes, name: str, values: Array) -> None:
        ticks = self.ticks(round(len(values) ** (1 / self.axes)))
        unit = 10.0 ** int(np.log10(np.abs(values).max() + 1))
        if unit > 1e4:
            values = values / unit
            name = f"{name} ÷ {num(unit)}"
        if self.axes == 1:
            panel.plot(ticks[0], values)
            panel.set(xlabel=self.model.labels[0], ylabel=name)
            return
        x, y = np.meshgrid(*ticks)
        solid: Any = panel  # matplotlib gives its 3-D axes no types
        solid.plot_wireframe(x, y, values.reshape(x.shape), color=plots.INK, lw=0.25)
        solid.set(xlabel=self.model.labels[0], ylabel=self.model.labels[1], title=name)
        solid.locator_params(nbins=4)
        solid.view_init(22, -60)
        solid.set_box_aspect(None, zoom=0.85)
