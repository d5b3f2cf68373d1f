"""A model with some of its parameters held at given values. `Model.fix` makes one."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from mlelab.foundations.arrays import Array, Derivatives, Index, in_basis, norm
from mlelab.foundations.errors import DataError
from mlelab.models.shared.coordinates import Coordinates, unbounded
from mlelab.models.shared.model import Model


class HeldValues:
    """Which of `size` parameters are held, and at what values."""

    def __init__(self, held: Mapping[int, float], size: int) -> None:
        self.positions = np.array(list(held), dtype=np.intp)
        self.free: Index = np.array([j for j in range(size) if j not in held])
        self.template = np.zeros(size)
        self.template[self.positions] = list(held.values())

    def fill_in(self, theta: Array) -> Array:
        """Whole parameter vectors, from a stack of the free parameters."""
        whole = np.empty((*np.shape(theta)[:-1], len(self.template)))
        whole[...] = self.template
        whole[..., self.free] = theta
        return whole

    def free_block(self, matrix: Array) -> Array:
        """The free parameters' rows and columns of a stack of matrices."""
        return matrix[..., self.free[:, None], self.free]

    def describe(self, model: Model) -> dict[str, object]:
        """The attributes that describe `model`'s parameters, for the free ones."""
        tested = np.isin(self.free, model.coefficients)
        return {
            "names": tuple(model.names[j] for j in self.free),
            "bounds": tuple(model.bounds[j] for j in self.free if model.bounds),
            "coefficients": tuple(np.flatnonzero(tested).tolist()),
        }


@dataclass(frozen=True, kw_only=True)
class _Restricted(Coordinates):
    """The full model's coordinates on the plane origin + basis u, which holds some."""

    full: Coordinates
    origin: Array
    basis: Array

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        values = self.full.evaluate(self._in_full(theta), order)
        return in_basis(values[: order + 1], self.basis)

    def select(self, runs: Index) -> Self:
        return replace(self, full=self.full.select(runs))

    def row_scores(self, u: Array) -> Array:
        return self.full.row_scores(self._in_full(u)) @ self.basis

    def expected_information(self, u: Array) -> Array:
        information = self.full.expected_information(self._in_full(u))
        return self.basis.T @ information @ self.basis

    def nearest(self, whole_theta: Array) -> Array:
        """The place on the plane that is nearest to one of the full model's."""
        return self.full.from_model(whole_theta) @ self.basis

    def _in_full(self, u: Array) -> Array:
        return self.origin + u @ self.basis.T


class Fixed(Model):
    """`full` as a model of the parameters that are not `held`."""

    def __init__(self, full: Model, held: Mapping[int, float]) -> None:
        self.full = full
        self.held = HeldValues(held, len(full.names))
        vars(self).update(self.held.describe(full))
        self.n = full.n
        self._weight = full._weight
        self.unimodal = full.unimodal
        self.costly = full.costly

    def evaluate(self, theta: Array, order: int) -> Derivatives:
        whole = self.full.evaluate(self.held.fill_in(theta), order)
        values = [whole[0]]
        if order >= 1:
            values.append(whole[1][..., self.held.free])
        if order == 2:
            values.append(self.held.free_block(whole[2]))
        return values

    def start(self) -> Array:
        """The likeliest of a few guesses, since the held values may be far from apt."""
        with np.errstate(all="ignore"):
            guesses = np.array(np.broadcast_arrays(*self._guesses()))
            heights = np.array([self.loglik(guess) for guess in guesses])
        best = np.where(np.isfinite(heights), heights, -np.inf).argmax(axis=0)
        chosen = np.take_along_axis(guesses, best[None, ..., None], axis=0)
        return np.asarray(chosen[0])

    def _guesses(self) -> list[Array]:
        coordinates = self.working_coordinates()
        guesses = [coordinates.to_model(np.zeros(len(self.names)))]
        with suppress(DataError):  # the full model may have no MLE, and so no start
            whole = np.asarray(self.full.start(), dtype=float)
            guesses.append(whole[..., self.held.free])
            if isinstance(coordinates, _Restricted):
                guesses.append(coordinates.to_model(coordinates.nearest(whole)))
            if not self.unimodal:  # a mixture's labels may have to be swapped
                guesses.append(whole[..., ::-1][..., self.held.free])
        return guesses

    def working_coordinates(self) -> Coordinates:
        return self._restricted or super().working_coordinates()

    @cached_property
    def _restricted(self) -> _Restricted | None:
        """The full model's coordinates, if it has any that reach the held values."""
        try:
            full = self.full._shared_coordinates
        except DataError:
            return None
        held = self.held.positions
        with np.errstate(all="ignore"):
            linked = self.full.parameter_links.to_line(self.held.template)
            units = norm(full.matrix[held])
            targets = (linked - full.offset)[held] / units
            normals = full.matrix[held] / units[:, None]
        parts = (targets, normals, full.offset, full.matrix, full.shift)
        if not all(np.isfinite(part).all() for part in parts):
            return None
        # The plane is normals @ u = targets. QR gives axes across it, then along it.
        axes, triangle = np.linalg.qr(normals.T, mode="complete")
        across = np.linalg.solve(triangle[: len(held)].T, targets)
        origin = axes[:, : len(held)] @ across
        basis = axes[:, len(held) :]
        matrix = full.matrix[self.held.free]
        offset = full.offset[self.held.free] + matrix @ origin
        return _Restricted(
            model=self,
            function=unbounded,
            offset=offset,
            matrix=matrix @ basis,
            full=full,
            origin=origin,
            basis=basis,
        )

    def diagnose(self) -> None:
        """Holding a parameter can give an MLE to data that had none, so this waits."""
        self.full.check()
        self.full.require_mle()

    @property
    def well_behaved(self) -> bool:
        return self.full.well_behaved

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.full.labels[j] for j in self.held.free)

    # The full model's derivatives, cut down to the free parameters.

    def expected_information(self, theta: Array) -> Array:
        whole = self.full.expected_information(self.held.fill_in(theta))
        return self.held.free_block(whole)

    def complete_information(self, theta: Array) -> Array:
        whole = self.full.complete_information(self.held.fill_in(theta))
        return self.held.free_block(whole)

    def missing_information(self, theta: Array) -> Array:
        whole = self.full.missing_information(self.held.fill_in(theta))
        return self.held.free_block(whole)

    def batch_score(self, theta: Array, rows: Index) -> Array:
        whole = self.full.batch_score(self.held.fill_in(theta), rows)
        return whole[..., self.held.free]

    def row_scores(self, theta: Array) -> Array:
        return self.full.row_scores(self.held.fill_in(theta))[..., self.held.free]

    def em_step(self, theta: Array) -> Array:
        raise ValueError(
            "a model with fixed parameters has no EM step; choose another method"
        )

    # The full model holds the data, so it does whatever changes them.

    def _around(self, full: Model) -> Self:
        return self.replace(full=full, n=full.n, _weight=full._weight)

    def weighted(self, counts: Array) -> Self:
        return self._around(self.full.weighted(counts))

    def take(self, rows: Index) -> Self:
        return self._around(self.full.take(rows))

    def sampled(self, most: int) -> Self:
        return self._around(self.full.sampled(most))

    def merged(self) -> Self:
        return self._around(self.full.merged())

    def stack_size(self) -> int:
        return self.full.stack_size()

    def select(self, runs: Index) -> Self:
        chosen = self.full.select(runs)
        return self if chosen is self.full else self._around(chosen)

    def simulate(self, theta: Array, count: int, rng: np.random.Generator) -> Self:
        return self._around(self.full.simulate(self.held.fill_in(theta), count, rng))

    def ready_to_simulate(self) -> Self:
        return self._around(self.full.ready_to_simulate())

    def __repr__(self) -> str:
        held = [
            f"{self.full.names[j]} = {self.held.template[j]:g}"
            for j in self.held.positions
        ]
        return f"{self.full!r}, with {' and '.join(held)}"
