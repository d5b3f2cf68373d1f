"""The names that `plots` has only for notebooks of earlier releases."""

from typing import Any

import numpy as np
from matplotlib.colors import to_rgb

from mlelab.models import Model
from mlelab.tools.present.figures.plots import colour_of, curve
from mlelab.tools.present.figures.svg import as_svg, describe

__all__ = ["as_svg", "describe", "held", "style"]

_SHADES = (0, -0.6, 0.3, -0.3, -0.85)  # the share of black (below 0) or white to mix in


def style(method: str, variant: int = 0) -> dict[str, Any]:
    """A method's colour. Its variants differ in shade, dash and marker."""
    colour = np.array(to_rgb(colour_of(method)))
    mix = _SHADES[variant % len(_SHADES)]
    shade = colour + mix * (1 - colour if mix > 0 else colour)
    return curve(variant) | {"color": tuple(shade), "marker": "os^Dv"[variant % 5]}


def held(model: Model) -> str:
    """A clause for the caption of a plot that shows only the first two parameters."""
    if len(model.names) > 2:
        return ", with the other parameters held at the MLE"
    return ""
