"""Profile-likelihood intervals."""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
from scipy.linalg import null_space

from mlelab.fitting import fit
from mlelab.foundations.arrays import Array, Derivatives, Index, in_basis, norm
from mlelab.inference.mixture_profile import coin_limits
from mlelab.inference.wald import critical_value
from mlelab.models.binomial_mixture import BinomialMixture
from mlelab.models.shared.coordinates import Coordinates
from mlelab.models.shared.model import Model
from mlelab.solvers.default import climb


@dataclass(frozen=True)
class _Slice:
    """The log-likelihood on the plane origin + basis v, over which one parameter is constant."""

    coordinates: Coordinates
    origin: Array
    basis: Array

    @property
    def n(self) -> int:
        return self.coordinates.n

    @property
    def numerical(self) -> bool:
        return self.coordinates.numerical

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        return in_basis(self.coordinates.evaluate(self.origin + theta @ self.basis.T, order), self.basis)

    def select(self, runs: Index) -> Self:
        return self

    def maximum(self, start: Array) -> tuple[float, Array]:
        """The greatest log-likelihood that can be reached from `start`, and where it is."""
        if not start.size:
            return float(self.evaluate(start[None], 0)[0][0]), start
        end = climb(self, start[None]).last
        return float(end.loglik[0]), end.theta[0]


def profile_interval(model: Model, level: float = 0.95) -> Array:
    """For each parameter, the values that a likelihood-ratio test would not reject: a row (low, high).

    Where the likelihood never falls far enough, the limit is the end of the parameter's range.
    """
    from scipy.optimize import brentq

    best, z = fit(model), critical_value(level)
    if isinstance(model, BinomialMixture):
        with np.errstate(all="ignore"):
            return coin_limits(model, best.estimate, z**2 / 2)
    if not best.converged:
        raise ValueError(f"a profile needs the maximum. {best.message}")
    coordinates = model.centred(best.estimate).coordinates()
    peak = coordinates.from_model(best.estimate)
    covariance = np.linalg.inv(coordinates.evaluate(peak[None], 2)[2][0])

    def above_cut(t: float, ridge: Array, basis: Array, found: dict[float, Array]) -> float:
        """How far the profile, t standard errors out, is above the cut-off."""
        nearest = min(found, key=lambda known: abs(known - t))  # a ridge may curve away from its tangent
        starts = np.array(
            [np.zeros(basis.shape[1]), found[nearest], found[nearest] + (nearest - t) * ridge @ basis]
        )
        plane = _Slice(coordinates, peak + t * ridge, basis)
        top, place = plane.maximum(starts[np.nan_to_num(plane.evaluate(starts, 0)[0], nan=-np.inf).argmax()])
        if (height := top - best.loglik + z**2 / 2) > 0:
            found[t] = place
        return height if np.isfinite(height) else -1e6

    limits = np.empty((len(peak), 2))
    with np.errstate(all="ignore"):
        for j, row in enumerate(coordinates.matrix / norm(coordinates.matrix)[:, None]):
            for side, sign in enumerate((-1, 1)):
                ridge = sign * covariance @ row / np.sqrt(row @ covariance @ row)
                above = partial(above_cut, ridge=ridge, basis=null_space(row[None]), found={0: peak[1:] * 0})
                beyond = next((t for t in z * 1.5 ** np.arange(1, 20) if above(t) < 0), None)
                t = 1e300 if beyond is None else brentq(above, 0, beyond, xtol=1e-10)
                limits[j, side] = coordinates.to_model(peak + t * ridge)[j]
    return limits
