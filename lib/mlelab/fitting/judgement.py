"""Judge where runs ended. Every method passes through here, so "converged" means one thing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from mlelab.foundations.arrays import Array, Index, Mask, norm
from mlelab.models.shared.coordinates import Coordinates, on_edge
from mlelab.models.shared.design_matrix import weighted_gram
from mlelab.models.shared.model import Model
from mlelab.solvers.evaluation import Evaluation
from mlelab.solvers.linear import Spectrum, remaining
from mlelab.solvers.loop import Trace
from mlelab.solvers.result import Paths, Result, Status

Information = Literal["observed", "expected", "sandwich"]
CLOSE_ENOUGH = 1e-3
"""A run has converged if the maximum is within this many standard errors."""
_PER_RUN = ("estimate", "root", "loglik", "distance", "status", "criterion", "iterations", "restarted")


@dataclass(eq=False, repr=False)
class Fits:
    """Many runs: the attributes of `Result` as arrays with a line for each. Indexing gives one `Result`."""

    model: Model
    method: str
    estimate: Array
    root: Array
    loglik: Array
    distance: Array
    status: NDArray[np.object_]
    criterion: NDArray[np.object_]
    iterations: Index
    restarted: Mask
    visits: list[tuple[Index, Array, Array]]

    @classmethod
    def judge(cls, model: Model, method: str, trace: Trace, coordinates: Coordinates, information: Information) -> Self:
        """Verify each end point, in the coordinates's coordinates, where rounding does least harm."""
        if method == "auto":
            end, estimate = trace.last, coordinates.to_model(trace.last.theta)
            visits = [(runs, coordinates.to_model(u), step) for runs, u, step in trace.visits]
        else:
            end, estimate = Evaluation.at(coordinates, coordinates.from_model(trace.last.theta), order=2), trace.last.theta
            visits = trace.visits
        root = Spectrum.of(end.information).inverse_root()
        distance, relative = remaining(end.theta, end.score, root)
        near, loose = (1e-4, 1e-6) if method == "auto" else (CLOSE_ENOUGH, 1e-2)
        # Far out on a flat stretch, a whole unit still to go is small beside the coordinates.
        settled = (relative < loose) & (relative * (1 + norm(end.theta)) < 0.05)
        status, stopped = trace.status, trace.status == Status.STOPPED_EARLY
        status[stopped & np.isnan(distance)] = Status.NOT_A_MAXIMUM
        status[stopped & (distance < near) & ~settled] = Status.NOT_A_MAXIMUM
        at_maximum = (distance < near) & settled & np.isfinite(estimate).all(axis=1)
        status[on_edge(model, estimate) & ~at_maximum] = Status.BOUNDARY
        status[at_maximum & (stopped | (status == Status.NO_UPHILL_STEP))] = Status.CONVERGED
        if information == "expected":
            root = Spectrum.of(coordinates.expected_information(end.theta)).inverse_root()
        root[status == Status.BOUNDARY] = np.nan
        if information == "sandwich":
            for run in np.flatnonzero(np.isfinite(root).all(axis=(1, 2))):
                root[run] = _sandwich(coordinates.row_scores(end.theta[run]), model.weight, root[run])
        loglik = end.loglik if method == "auto" or not trace.last.values else trace.last.loglik
        if method != "auto" and (edge := np.flatnonzero(~np.isfinite(end.theta).all(axis=1))).size:
            loglik[edge] = model.evaluate(estimate[edge], 0)[0]  # the coordinates does not reach the boundary
        root, restarted = coordinates.jacobian(end.theta) @ root, np.zeros(len(estimate), dtype=bool)
        return cls(
            model,
            method,
            estimate,
            root,
            loglik,
            distance,
            status,
            trace.criterion,
            trace.iterations,
            restarted,
            visits,
        )

    @classmethod
    def join(cls, model: Model, parts: Sequence[Self]) -> Self:
        firsts = np.cumsum([0, *map(len, parts)])
        visits = [(runs + first, *rest) for first, part in zip(firsts, parts) for runs, *rest in part.visits]
        arrays = {name: np.concatenate([getattr(part, name) for part in parts]) for name in _PER_RUN}
        return cls(model, parts[0].method, visits=visits, **arrays)  # type: ignore[arg-type]

    def restart(self, runs: Index, again: Self) -> None:
        """Continue some runs with others, counting the jump between them as an iteration."""
        spent = self.iterations[runs] + 1
        for name in _PER_RUN:
            getattr(self, name)[runs] = getattr(again, name)
        self.iterations[runs] += spent
        self.restarted[runs] = True
        self.visits += [(runs[moved], theta, step) for moved, theta, step in again.visits]

    @property
    def converged(self) -> Mask:
        return np.asarray(self.status == Status.CONVERGED)

    @property
    def se(self) -> Array:
        return norm(self.root)

    @cached_property
    def _paths(self) -> Paths:
        return Paths(self.visits)

    def __len__(self) -> int:
        return len(self.estimate)

    def __iter__(self) -> Iterator[Result]:
        return (self[run] for run in range(len(self)))

    def __getitem__(self, run: int) -> Result:
        run = range(len(self))[run]
        return Result(
            names=self.model.names,
            method=self.method,
            estimate=self.estimate[run],
            root=self.root[run],
            loglik=float(self.loglik[run]),
            distance=float(self.distance[run]),
            status=self.status[run],
            criterion=self.criterion[run].removeprefix(", "),
            iterations=int(self.iterations[run]),
            restarted=bool(self.restarted[run]),
            history=self._paths.history(run, self.model.select(np.array(run))),
            coefficients=self.model.coefficients,
        )

    def __repr__(self) -> str:
        counts = ", ".join(
            f"{count:,} {status}" for status in Status if (count := (self.status == status).sum())
        )
        return f"{len(self):,} runs of {self.method}: {counts}"


def _sandwich(scores: Array, weight: Array, root: Array) -> Array:
    """A root of inv(A) B inv(A), where inv(A) = root root' and B sums each observation's squared score."""
    meat = root.T @ weighted_gram(scores.T, weight) @ root  # the identity, if the model is true
    if not np.isfinite(meat).all():
        return np.full_like(root, np.nan)
    values, vectors = np.linalg.eigh(meat)
    return np.asarray(root @ (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T)
