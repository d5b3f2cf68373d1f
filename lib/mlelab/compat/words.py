"""How notebooks of format versions 1 and 2 write a start."""

from numpy.typing import ArrayLike

from mlelab.tools.present.words import vector


class AtMaximum(list[float]):
    """A start that was given as "mle", and that is named so."""


def point(values: ArrayLike, digits: int = 4) -> str:
    """A vector as (a, b), and a single value bare."""
    return vector("mle" if isinstance(values, AtMaximum) else values, digits)
