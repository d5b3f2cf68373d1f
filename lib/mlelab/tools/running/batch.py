"""Bring some jobs up to date, as if they had run one after another.

Most notebooks only read files, so their order cannot matter and they run side by side.
A chapter that writes files or starts a program, here called a writer, may change what
a later one reads. It runs alone, after all before it. A writer is known only by having
run, so the first time it shows itself in company, that company runs again.
"""

import os
from collections import deque
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mlelab.tools.common.errors import UserError
from mlelab.tools.common.outputs import MIME, notebook_bytes
from mlelab.tools.project.settings import Job
from mlelab.tools.running.caching.cache import Cache, Entry, digest
from mlelab.tools.running.caching.inputs import Fingerprints, Inputs, Snapshot
from mlelab.tools.running.runner import Runner, say

if TYPE_CHECKING:
    from mlelab.tools.running.execution import Run


class Batch:
    """Some jobs of one project, and their results so far.

    With `force`, no result is taken from the cache. `chapters` names the jobs whose
    order matters and whose failure ends the build; the others are points of a grid.
    """

    def __init__(
        self,
        jobs: Sequence[Job],
        cache: Cache,
        force: bool,
        chapters: Collection[str] = (),
    ) -> None:
        self.errors: dict[str, str] = {}
        """For each job that failed without ending the build, the line that says why."""
        self._jobs = jobs
        self._cache = cache
        self._chapters = chapters
        self._writers = cache.writers()
        self._project = jobs[0].notebook.project
        self._entries: dict[str, Entry] = {}
        self.executed: dict[str, dict[str, Any]] = {}
        """The notebook of each job that has one."""
        now = self._now()
        for job in jobs:
            if not force and (entry := cache.get(job, now)):
                self._keep(job, entry)
        self.stale = [job for job in jobs if job.name not in self.executed]

    def state(self) -> str:
        """A digest of all that the results were made from."""
        inputs = [self._entries.get(job.name) for job in self._jobs]
        return digest(
            [(job.name, self._cache.key(job)) for job in self._jobs],
            [entry.inputs if entry else None for entry in inputs],
        )

    def files(self, jobs: Iterable[Job]) -> dict[str, bytes]:
        """The executed notebooks of some of the jobs, by their paths in the output."""
        return {job.file: notebook_bytes(self.executed[job.name]) for job in jobs}

    def run(
        self, workers: int, timeout: int, meanwhile: Callable[[], None] | None = None
    ) -> None:
        """Run each job that is stale, or becomes so through what another writes.

        `meanwhile` is called in another thread, once the first job has started.
        """
        if not self.stale:
            return
        # Beside chapters, points are too many and too quick to name.
        announced = self._chapters or {job.name for job in self._jobs}
        waiting = deque(self._jobs)
        with Runner(self.stale, announced, workers, timeout) as runner:
            runner.meanwhile = meanwhile
            files = self._now().shared
            while waiting:
                # A template's imports may have read one, such as a matplotlibrc.
                if self._now().shared != files:
                    files = self._now().shared
                    runner.renew()
                group = self._take_group(waiting, workers)
                if not self._run_group(group, runner):
                    waiting.extendleft(reversed(group))

    def _now(self) -> Snapshot:
        return Snapshot(self._project)

    def _keep(self, job: Job, entry: Entry) -> None:
        self._entries[job.name] = entry
        self.executed[job.name] = entry.notebook

    def _is_current(self, job: Job, now: Snapshot) -> bool:
        entry = self._entries.get(job.name)
        return entry is not None and entry.inputs.are_unchanged(job, now)

    def _take_group(self, waiting: deque[Job], workers: int) -> list[Job]:
        """Take the next jobs that can run together.

        If only one of them needs to run, the group ends with that one, so that
        whatever it writes is there before the next is looked at.
        """
        now = self._now()
        group: list[Job] = []
        stale: list[Job] = []
        for job in waiting:
            if not self._is_current(job, now):
                if stale and not self._may_join(stale[0], job, workers):
                    break
                stale.append(job)
            group.append(job)
        if len(stale) == 1:
            group = group[: group.index(stale[0]) + 1]
        for _ in group:
            waiting.popleft()
        return group

    def _may_join(self, first: Job, job: Job, workers: int) -> bool:
        if workers == 1 or self._writers & {first.name, job.name}:
            return False
        # A writer's points run some of its cells, so they may write too.
        return not (first.name in self._chapters and job.notebook.name in self._writers)

    def _run_group(self, group: list[Job], runner: Runner) -> bool:
        """Run the stale jobs of a group. False if it must be taken apart and redone."""
        now = self._now()
        queue = deque(job for job in group if not self._is_current(job, now))
        in_company = len(queue) > 1
        before: dict[str, Fingerprints] = {}
        failures: dict[str, str] = {}
        new_writers: set[str] = set()

        while queue or runner.running:
            while queue and len(runner.running) < runner.workers:
                job = queue.popleft()
                before[job.name] = self._now().for_job(job)
                runner.start(job)
            job, run = runner.next_to_end()
            wrote = self._record(job, run, before[job.name])
            if wrote and in_company and job.name in self._chapters:
                new_writers.add(job.name)
                queue.clear()
            elif self._is_fatal(job, run):
                failures[job.name] = str(run.error)
                queue.clear()
            else:
                ending = "stopped" if job.name in self._chapters else "failed"
                runner.announce(job, ending if run.error else "done")
            if not new_writers:
                _raise_first(failures, group, runner.running)

        # Not every write is seen. An unseen one shows in the files of another job.
        now = self._now()
        results = [job for job in group if job.name in self._entries]
        are_current = all(self._is_current(job, now) for job in results)
        if in_company and not new_writers and not are_current:
            new_writers = set(self._chapters).intersection(before)
        if new_writers:
            self._set_aside([job for job in group if job.name in before], new_writers)
        return not new_writers

    def _record(self, job: Job, run: "Run", before: Fingerprints) -> bool:
        """Keep a run's result, in the cache too if it may be. True for a writer."""
        now = self._now()
        activity = run.activity
        inputs = Inputs.of_run(before, activity, now)
        is_unchanged = inputs.are_unchanged(job, now)
        # No one can tell what another program, or a server, would give the next time.
        is_unknowable = activity.started_a_program or activity.used_the_network

        self.executed[job.name] = run.notebook
        self._entries.pop(job.name, None)
        self.errors.pop(job.name, None)
        if run.error:
            self.errors[job.name] = _without_data_folder(run.error, job)
        if is_unchanged and not is_unknowable and not run.error:
            self._keep(job, Entry(run.notebook, inputs))
            self._cache.put(job, self._entries[job.name])
        else:
            self._cache.forget(job)

        wrote = any(map(self._may_be_shared, activity.written))
        is_writer = wrote or activity.started_a_program or not is_unchanged
        if job.name in self._chapters:
            self._writers.discard(job.name)
            if is_writer:
                self._writers.add(job.name)
            self._cache.remember_writers(self._writers)
        return is_writer

    def _may_be_shared(self, path: str) -> bool:
        """Whether a file that was written is more than a temporary one."""
        return os.path.exists(path) or Path(path).is_relative_to(self._project)

    def _is_fatal(self, job: Job, run: "Run") -> bool:
        """Whether a run ends the build. On a user's data, a lesson may stop instead."""
        if not run.error or job.name not in self._chapters:
            return False
        if not (job.own_data and _has_answered(run.notebook)):
            return True
        run.notebook["metadata"]["mlelab"] = {"stopped": run.reason}
        return False

    def _set_aside(self, jobs: list[Job], new_writers: set[str]) -> None:
        """Discard the results of jobs that ran beside a writer."""
        for job in jobs:
            self._entries.pop(job.name, None)
            self._cache.forget(job)
        self._writers |= new_writers
        self._cache.remember_writers(self._writers)
        names = ", ".join(sorted(new_writers))
        say(f"{names} may have changed files, so will run again, alone and in turn.")


def _raise_first(
    failures: dict[str, str], group: list[Job], running: list[Job]
) -> None:
    """End the build at a failure, unless an earlier chapter may yet supply its lack."""
    if not failures:
        return
    for job in group:
        if job in running:
            return
        if job.name in failures:
            raise UserError(failures[job.name])


def _has_answered(notebook: dict[str, Any]) -> bool:
    """Whether a chapter got to the end of the analyst's page."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            if output.get("data", {}).get(MIME, {}).get("kind") == "answer-end":
                return True
    return False


def _without_data_folder(error: str, job: Job) -> str:
    """An error may be printed in a page to hand on, where a local path has no place."""
    data = job.parameters.get("data")
    return error.replace(data, Path(data).name) if isinstance(data, str) else error
