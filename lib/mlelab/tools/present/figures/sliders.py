"""A figure that is redrawn as sliders move, in JupyterLab."""

from collections.abc import Callable, Mapping

from matplotlib.figure import Figure

from mlelab.tools.present.figures.svg import as_svg
from mlelab.tools.present.page import Page

_NOTCHES = 200


def show_sliders(
    page: Page,
    draw: Callable[..., Figure],
    ranges: Mapping[str, tuple[float, float, float]],
) -> None:
    """Show a slider for each (low, high, first value), and `draw(**values)` below."""
    import ipywidgets  # slow, and no build needs it

    def redraw(**values: float) -> None:
        page.emit({"image/svg+xml": as_svg(draw(**values))})

    controls = {}
    for name, (low, high, first) in ranges.items():
        controls[name] = ipywidgets.FloatSlider(
            value=first,
            min=low,
            max=high,
            step=(high - low) / _NOTCHES,
            readout_format=".3g",
            continuous_update=False,
        )
    ipywidgets.interact(redraw, **controls)
