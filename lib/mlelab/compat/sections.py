"""The `sections` of an earlier notebook: tables and figures that several repeat."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from mlelab.compat import flops
from mlelab.compat.claims import Claims
from mlelab.compat.inputs import Inputs
from mlelab.compat.page import Page
from mlelab.compat.runs import divergence, outcomes, tally, timing_note
from mlelab.compat.words import point
from mlelab.fitting import fit_many
from mlelab.fitting.judgement import Fits
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.present.figures import plots
from mlelab.tools.present.figures.plane import Plane
from mlelab.tools.present.runs import estimates, timed
from mlelab.tools.present.words import num

Run = Callable[..., Result]
Cases = Sequence[Sequence[Any]]
"""The arguments of each call of a `Run`."""
_USUAL = ("start", "step", "batch")


class Sections:
    """Each `aside` joins a caption, but only for the published data and settings."""

    def __init__(self, inputs: Inputs, page: Page, claims: Claims) -> None:
        self._inputs = inputs
        self._page = page
        self._claims = claims

    def answer(self, dataset: Dataset, model: Model) -> None:
        """On a user's data, the page that an analyst could hand on."""
        if not self._inputs.bundled:
            from mlelab.tools.answer import (
                write,  # slow to import
            )

            write(self._page, dataset, model)
            self._claims.ledger()  # so that ledger.json still lists the claims

    def agreement(self, ours: Result, library: Result, within: float = 1e-3) -> bool:
        """Say whether the chapter's code ran as the library's did.

        Returns False if they differ on a user's data: the chapter then uses the
        library's.
        """
        gap, fault = divergence(ours, library, within)
        if self._inputs.bundled:
            self._inputs.algorithm_edited = fault
        if not fault:
            match = "are the same"
            if gap:
                match = f"differ by at most {num(gap, 1)} standard errors"
            self._page.say(f"""**This code agrees with the library's:** {tally([ours])},
            and the iterates {match}.""")
            return True
        words = (
            f"**This code does not agree with the library's.** {_both(ours, library)}"
        )
        if within < gap < np.inf:
            words += f" Their iterates come to be {num(gap, 2)} standard errors apart."
        if self._inputs.bundled:
            words += " What follows shows this code's runs."
        else:
            words += """ Unless it was edited, it is too plain for these data, so we go
            on with the library's."""
        self._page.say(words)
        return self._inputs.bundled

    def same_end(self, ours: Result, library: Result) -> bool:
        """`agreement`, for runs whose paths are meant to differ."""
        both = _both(ours, library)
        if not library.converged:
            self._page.say(f"""**The library's run fails, so it cannot check this
            code.** {both}""")
            return True
        agrees = ours.converged and ours.iterations <= 2 * library.iterations + 5
        self._inputs.algorithm_edited = self._inputs.bundled and not agrees
        keep = agrees or self._inputs.bundled
        verb = "agrees" if agrees else "does not agree"
        onward = "" if keep else "We go on with the library's."
        self._page.say(f"""**This code {verb} with the library's.** {both} To agree, it
        must end at the same maximum, in no more than about twice the iterations.
        {onward}""")
        return keep

    def traces(
        self,
        item: str,
        model: Model,
        runs: Mapping[str, Result],
        subject: str,
        aside: str = "",
        **options: bool,
    ) -> None:
        """A figure of each parameter against the iteration, by `plots.traces`."""
        aside = self._inputs.if_published(aside)
        caption = f"{subject}: {tally(runs.values())}. {aside}"
        self._page.figure(item, plots.traces(model, runs, **options), caption)

    def estimate(
        self, item: str, run: Result, remark: str = "", **columns: Any
    ) -> None:
        """A table of a run's estimates and intervals, with any further `columns`."""
        caption = f"""The fit from {point(run.history.theta[0])}: {tally([run])}, at a
        log-likelihood of {num(run.loglik, 8)}"""
        if run.distance > 1e-3:
            caption += f", {num(run.distance, 2)} standard errors from the maximum"
        digits = self._inputs.if_published(".5f") if item.startswith("hw3") else ""
        table = estimates(run).assign(**columns)
        self._page.table(item, table, f"{caption}. {remark}", digits or None)

    def timing(
        self,
        item: str,
        run: Run,
        cases: Cases,
        repeats: int,
        names: Sequence[str] = _USUAL,
        within: float = 0.05,
    ) -> None:
        """A table of times. It checks the claim `time`, for runs that end `within`."""
        runs = [run(*case) for case in cases]
        seconds = timed(run, cases, repeats)
        table = _settings(cases, names)
        table["iterations"] = outcomes(runs)["iterations"]
        table["time (ms)"] = 1000 * seconds
        published = self._published("time", len(cases), "published (s)")
        caption = f"Time to stop. {timing_note(repeats)}"
        if published:
            caption += " The published times are from R on another machine."
        self._page.table(item, table | published, caption, ".2f")
        arrived = [each.distance < within for each in runs]
        self._claims.check("time", seconds, holds=arrived)

    def stopping_rules(
        self, item: str, run: Run, cases: Cases, aside: str = ""
    ) -> list[list[Result]]:
        """Tabulate and return the runs `run(*case, rule=...)` under both rules."""
        table = _settings(cases, _USUAL)
        by_rule = {}
        converged = {}
        for rule in "any", "all":
            runs = [run(*case, rule=rule) for case in cases]
            table[f"{rule}: iterations"] = outcomes(runs)["iterations"]
            table[f"{rule}: distance"] = [each.distance for each in runs]
            by_rule[rule] = runs
            converged[rule] = sum(each.converged for each in runs)
        caption = f"""Iterations under each stopping rule, and the distance then left to
        the maximum, in standard errors. Of the {len(cases)} runs, {converged["any"]}
        converged under *any* and {converged["all"]} under *all*.
        {self._inputs.if_published(aside)}"""
        table |= self._published("iterations", len(cases))
        self._page.table(item, table, caption, ".0e")
        return list(by_rule.values())

    def flops(
        self, item: str, work: Mapping[str, str], p: int, counted: int, remark: str = ""
    ) -> None:
        """A table of costs such as "(2p + 3)n", beside the cost that was `counted`.

        It checks the claims `flops` and `flop-total`, whose rows are those of `work`.
        """
        formulas = [*work.values(), flops.total(work.values())]
        costs = [flops.at(formula, p) for formula in formulas]
        table = {"operation": [*work, "total"], "flops": formulas, f"at p = {p}": costs}
        right = flops.slope(costs[-1]) == counted
        if self._claims.applies("flops"):
            rows = list(self._claims.printed("flops").values())
            table["published"] = [*rows, *self._claims.printed("flop-total").values()]
            self._claims.check("flops", costs[:-1], holds=right)
            summed = flops.add_up(rows, flops.symbol(formulas[-1]))
            self._claims.check("flop-total", summed)
        link = "as" if right else "which is not what"
        caption = f"""Flops in one iteration. Run on arrays that count their own
        operations, the chapter's code spends {counted} on each row, {link} the table
        says. {remark}"""
        self._page.table(item, table, caption)

    def start_map(
        self,
        item: str,
        plane: Plane,
        side: int,
        methods: Mapping[str, Mapping[str, Any]],
        remark: str = "",
    ) -> dict[str, Fits]:
        """Map the starts that converge, for each set of keywords of `fit`."""
        starts = plane.grid(side)
        maps = {}
        for name, options in methods.items():
            maps[name] = fit_many(plane.model, starts, **options)
        caption = f"""Each cell is a start, coloured by the iterations that it needs.
        The library makes these runs, {len(starts):,} at once. {remark}"""
        self._page.figure(item, plane.maps(maps), caption)
        return maps

    def start_sliders(
        self, plane: Plane, run: Run, **ranges: tuple[float, float, float]
    ) -> None:
        """In JupyterLab, the path of `run(start, ...)` as sliders move."""

        def draw(first: float, second: float, **others: float) -> Any:
            return plane.show(run(plane.through(first, second), *others.values()))

        self._page.sliders(draw, **plane.slider_ranges(), **ranges)

    def trace_slider(
        self, model: Model, run: Run, **ranges: tuple[float, float, float]
    ) -> None:
        """In JupyterLab, the traces of `run` as sliders move its arguments."""

        def draw(**values: float) -> Any:
            result = run(**values)
            return plots.traces(model, {tally([result]): result})

        self._page.sliders(draw, **ranges)

    def _published(
        self, claim: str, rows: int, heading: str = "published"
    ) -> dict[str, list[Any]]:
        """The source's column, padded where we ran more cases than it did."""
        columns = self._claims.beside(claim, heading)
        for values in columns.values():
            values += [None] * (rows - len(values))
        return columns


def _both(ours: Result, library: Result) -> str:
    return f"With this code {tally([ours])}; with the library's, {tally([library])}."


def _settings(cases: Cases, names: Sequence[str]) -> dict[str, Any]:
    columns = {}
    for name, values in zip(names, zip(*cases)):
        columns[name] = [point(value) for value in values]
    return columns
