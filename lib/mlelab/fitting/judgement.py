"""Runs that have been judged. Every method's pass through here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from mlelab.fitting.end_points import (
    EndPoints,
    Information,
    examine,
    examine_numerically,
    use_information,
)
from mlelab.fitting.ending import Ending
from mlelab.foundations.arrays import Array, Index, Mask, norm
from mlelab.models.custom import Custom
from mlelab.models.shared.coordinates import Coordinates
from mlelab.models.shared.model import Model
from mlelab.solvers.loop import Trace
from mlelab.solvers.result import Paths, Result, Status, Visit

_CRITERIA = {Status.CONVERGED: ", Newton step", Status.NOT_A_MAXIMUM: ", flat surface"}


@dataclass(eq=False, repr=False, kw_only=True)
class Fits:
    """Many runs: the attributes of `Result`, as arrays with a line for each run.

    Indexing gives one `Result`, and iterating gives them all.
    """

    model: Model
    method: str
    visits: list[Visit]
    estimate: Array
    root: Array
    loglik: Array
    distance: Array
    status: NDArray[np.object_]
    criterion: NDArray[np.object_]
    note: NDArray[np.object_]
    iterations: Index
    restarted: Mask
    is_maximum: Mask
    """Whether a run converged, or else ended at an isolated maximum on a bound."""

    @classmethod
    def judge(
        cls,
        model: Model,
        method: str,
        trace: Trace,
        coordinates: Coordinates,
        information: Information,
    ) -> Self:
        """Judge the loop's runs. Only the method "auto" runs in the `coordinates`."""
        visits = trace.visits
        notes = np.empty(len(trace.status), dtype=object)
        notes.fill("")  # np.full would make a new string for each run
        if isinstance(model, Custom):
            ends = examine_numerically(model, trace, information)
            for run in np.flatnonzero(ends.status == Status.DIVERGED):
                if clause := model.why_not_finite(trace.refused[run]):
                    notes[run] = f"{clause}: try a smaller step or another start."
        else:
            ends = examine(model, trace, coordinates, information, method == "auto")
            if method == "auto":
                to_model = coordinates.to_model
                visits = [(runs, to_model(u), step) for runs, u, step in visits]
        return cls(
            model=model,
            method=method,
            visits=visits,
            **vars(ends),
            criterion=trace.criterion,
            note=notes,
            iterations=trace.iterations,
            restarted=np.zeros(len(notes), dtype=bool),
            is_maximum=ends.status == Status.CONVERGED,
        )

    @classmethod
    def of_endings(
        cls, model: Model, endings: Sequence[Ending], information: Information
    ) -> Self:
        """The default method's runs that were made one at a time."""
        ends = EndPoints(
            estimate=np.array([each.estimate for each in endings]),
            loglik=np.array([each.loglik for each in endings]),
            root=np.array([each.root for each in endings]),
            distance=np.array([each.distance for each in endings]),
            status=np.array([each.status for each in endings], dtype=object),
        )
        ends.root[[each.held.any() for each in endings]] = np.nan
        use_information(model, ends, information)
        visits = []
        for run, each in enumerate(endings):
            count = len(each.path)
            steps = np.full(count, np.nan)
            visits.append((np.full(count, run), np.array(each.path), steps))
        criteria = [_CRITERIA.get(status, "") for status in ends.status]
        return cls(
            model=model,
            method="auto",
            visits=visits,
            **vars(ends),
            criterion=np.array(criteria, dtype=object),
            note=np.array([each.note for each in endings], dtype=object),
            iterations=np.array([len(each.path) - 1 for each in endings]),
            restarted=np.zeros(len(endings), dtype=bool),
            is_maximum=np.array([each.is_maximum for each in endings]),
        )

    @classmethod
    def join(cls, model: Model, parts: Sequence[Self]) -> Self:
        """The runs of all the parts, in order."""
        visits = []
        first = 0
        for part in parts:
            visits += [(runs + first, theta, step) for runs, theta, step in part.visits]
            first += len(part)
        arrays = {}
        for name in _PER_RUN:
            arrays[name] = np.concatenate([getattr(part, name) for part in parts])
        return cls(model=model, method=parts[0].method, visits=visits, **arrays)

    def go_on(self, runs: Index, sequels: Self) -> None:
        """Continue some runs with others, counting the jump as an iteration."""
        spent = self.iterations[runs] + 1
        for name in _PER_RUN:
            getattr(self, name)[runs] = getattr(sequels, name)
        self.iterations[runs] += spent
        for moved, theta, step in sequels.visits:
            self.visits.append((runs[moved], theta, step))

    @property
    def converged(self) -> Mask:
        """Whether each run's status is `converged`."""
        return np.asarray(self.status == Status.CONVERGED)

    @property
    def se(self) -> Array:
        """Each run's standard errors."""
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
            note=self.note[run],
            iterations=int(self.iterations[run]),
            restarted=bool(self.restarted[run]),
            history=self._paths.history(run, self.model.select(np.array(run))),
            coefficients=self.model.coefficients,
        )

    def __repr__(self) -> str:
        counts = {status: (self.status == status).sum() for status in Status}
        tally = ", ".join(f"{n:,} {status}" for status, n in counts.items() if n)
        return f"{len(self):,} runs of {self.method}: {tally}"


_SHARED = ("model", "method", "visits")
_PER_RUN = [field.name for field in fields(Fits) if field.name not in _SHARED]
