"""One run of the default method: how hard it should try, and where it ended."""

from dataclasses import dataclass

import numpy as np

from mlelab.foundations.arrays import Array, Mask
from mlelab.solvers.result import Status

STILL_RISING = 0.01
"""A run that is this many standard errors from the top had more to gain."""


@dataclass(frozen=True)
class Effort:
    """How hard to try."""

    limit: int
    """The most iterations in one climb."""
    enough: float = 0.0
    """A gain in log-likelihood too small to be worth another iteration."""
    persistent: bool = False
    """Whether to follow a failed climb with others, from the start and beside it."""


@dataclass(kw_only=True)
class Ending:
    """Where one run ended, in the model's own parameters."""

    path: list[Array]
    """The iterates, the start first."""
    loglik: float
    status: Status
    root: Array
    """A root of the covariance, with zeros for held parameters; NaN if none."""
    held: Mask
    """Which parameters are held on a bound."""
    distance: float = np.nan
    """How far the maximum still is, in standard errors."""
    noise: float = 0.0
    """The rounding noise in `loglik`, as far as the run measured it."""
    level: bool = False
    """Whether there was no more to gain, be it at a peak, a ridge or an asymptote."""
    is_maximum: bool = False
    """Whether this is an isolated maximum, be it on a bound or not."""
    note: str = ""
    """Why the run failed, if the status alone would not say."""

    @classmethod
    def at(cls, path: list[Array], loglik: float, status: Status) -> "Ending":
        """An ending of which nothing more is known."""
        size = len(path[0])
        root = np.full((size, size), np.nan)
        held = np.zeros(size, dtype=bool)
        return cls(path=path, loglik=loglik, status=status, root=root, held=held)

    @property
    def estimate(self) -> Array:
        """The last iterate."""
        return self.path[-1]

    @property
    def tolerance(self) -> float:
        """A difference in log-likelihood that is too small to mean anything."""
        return 1e-8 + 1e-14 * abs(self.loglik) + 10 * self.noise
