"""The tables, figures and sentences that many chapters repeat."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from mlelab.compat.inputs import Inputs
from mlelab.fitting import fit_many
from mlelab.fitting.judgement import Fits
from mlelab.foundations.arrays import Array
from mlelab.models.shared.model import Model
from mlelab.solvers.result import Result
from mlelab.compat import flops
from mlelab.compat.claims import Claims
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.present.figures import plots
from mlelab.tools.present.figures.plane import Plane
from mlelab.compat.page import Page
from mlelab.compat.runs import divergence, outcomes, tally, timing_note
from mlelab.compat.words import point
from mlelab.tools.present.runs import estimates, timed
from mlelab.tools.present.words import num

Run = Callable[..., Result]
Cases = Sequence[Sequence[Any]]
"""The arguments of each call of a `Run`."""
_USUAL = ("start", "step", "batch")


class Sections:
    """Each `aside` is a sentence for the caption, shown only for the bundled data, settings and algorithm."""

    def __init__(self, inputs: Inputs, page: Page, claims: Claims) -> None:
        self._inputs, self._page, self._claims = inputs, page, claims

    def answer(self, dataset: Dataset, model: Model) -> None:
        """In a cell tagged `answer`: on a user's data, the page that an analyst could hand on."""
        if not self._inputs.bundled:
            from mlelab.tools.answer import (
                write,  # SciPy's distributions are slow to import
            )

            write(self._page, dataset, model)
            self._claims.ledger()  # the closing section is left out, but ledger.json still lists the claims

    def agreement(self, ours: Result, library: Result, within: float = 1e-3) -> bool:
        """Say whether the chapter's code ran as the library's did, to `within` standard errors.

        Returns False if the chapter should go on with the library's: on a user's data, where they differ.
        """
        gap, fault = divergence(ours, library, within)
        if self._inputs.bundled:
            self._inputs.algorithm_edited = fault
        if not fault:
            match = f"differ by at most {num(gap, 1)} standard errors" if gap else "are the same"
            self._page.say(
                f"**This code agrees with the library's:** {tally([ours])}, and the iterates {match}."
            )
            return True
        apart = f" Their iterates come to be {num(gap, 2)} standard errors apart." * bool(
            within < gap < np.inf
        )
        onward = (
            "What follows shows this code's runs."
            if self._inputs.bundled
            else "Unless it was edited, it is too plain for these data, so we go on with the library's."
        )
        self._page.say(f"""**This code does not agree with the library's.** With this code {tally([ours])};
        with the library's, {tally([library])}.{apart} {onward}""")
        return self._inputs.bundled

    def same_end(self, ours: Result, library: Result) -> bool:
        """`agreement` for runs whose paths are meant to differ: it compares their ends and their lengths."""
        agrees = ours.converged and ours.iterations <= 2 * library.iterations + 5
        both = f"With this code {tally([ours])}; with the library's, {tally([library])}."
        if not library.converged:
            self._page.say(f"**The library's run fails, so it cannot check this code.** {both}")
            return True
        self._inputs.algorithm_edited = self._inputs.bundled and not agrees
        keep = agrees or self._inputs.bundled
        self._page.say(f"""**This code {"agrees" if agrees else "does not agree"} with the library's.** {both}
        To agree, it must end at the same maximum, in no more than about twice the iterations.
        {"" if keep else "We go on with the library's."}""")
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
        """A figure of each parameter against the iteration. `options` are those of `plots.traces`."""
        caption = f"{subject}: {tally(runs.values())}. {self._inputs.if_published(aside)}"
        self._page.figure(item, plots.traces(model, runs, **options), caption)

    def estimate(self, item: str, run: Result, remark: str = "", **columns: Any) -> None:
        """A table of a run's estimates, standard errors and Wald intervals, with any further `columns`."""
        short = f", {num(run.distance, 2)} standard errors from the maximum" * bool(run.distance > 1e-3)
        caption = f"""The fit from {point(run.history.theta[0])}: {tally([run])}, at a log-likelihood of
        {num(run.loglik, 8)}{short}. {remark}"""
        as_published = self._inputs.if_published(".5f") if item.startswith("hw3") else ""
        self._page.table(item, estimates(run).assign(**columns), caption, as_published or None)

    def timing(
        self,
        item: str,
        run: Run,
        cases: Cases,
        repeats: int,
        names: Sequence[str] = _USUAL,
        within: float = 0.05,
    ) -> None:
        """A table of times. It checks the claim `time`, for runs that end `within` standard errors."""
        runs = [run(*case) for case in cases]
        seconds = timed(run, cases, repeats)
        table = _settings(cases, names) | {
            "iterations": outcomes(runs)["iterations"],
            "time (ms)": 1000 * seconds,
        }
        published = self._published("time", len(cases), "published (s)")
        aside = "The published times are from R on another machine." * bool(published)
        self._page.table(item, table | published, f"Time to stop. {timing_note(repeats)} {aside}", ".2f")
        self._claims.check("time", seconds, holds=[each.distance < within for each in runs])

    def stopping_rules(self, item: str, run: Run, cases: Cases, aside: str = "") -> list[list[Result]]:
        """A table of the runs `run(*case, rule=...)` under the rules "any" and "all", which it returns."""
        by_rule = {rule: [run(*case, rule=rule) for case in cases] for rule in ("any", "all")}
        table = _settings(cases, _USUAL)
        for rule, runs in by_rule.items():
            table[f"{rule}: iterations"] = outcomes(runs)["iterations"]
            table[f"{rule}: distance"] = [each.distance for each in runs]
        loose, strict = (sum(each.converged for each in runs) for runs in by_rule.values())
        caption = f"""Iterations under each stopping rule, and the distance then left to the maximum, in
        standard errors. Of the {len(cases)} runs, {loose} converged under *any* and {strict} under *all*.
        {self._inputs.if_published(aside)}"""
        self._page.table(item, table | self._published("iterations", len(cases)), caption, ".0e")
        return list(by_rule.values())

    def flops(self, item: str, work: Mapping[str, str], p: int, counted: int, remark: str = "") -> None:
        """A table of costs such as "(2p + 3)n" or "2p", beside the cost for each row that was `counted`.

        It checks the claims `flops` and `flop-total`, whose rows must be those of `work`.
        """
        formulas = [*work.values(), flops.total(work.values())]
        costs = [flops.at(formula, p) for formula in formulas]
        table: dict[str, Any] = {"operation": [*work, "total"], "flops": formulas, f"at p = {p}": costs}
        right = flops.slope(costs[-1]) == counted
        if self._claims.applies("flops"):
            rows = list(self._claims.printed("flops").values())
            table["published"] = [*rows, *self._claims.printed("flop-total").values()]
            self._claims.check("flops", costs[:-1], holds=right)
            self._claims.check("flop-total", flops.add_up(rows, flops.symbol(formulas[-1])))
        caption = f"""Flops in one iteration. Run on arrays that count their own operations, the chapter's
        code spends {counted} on each row, {"as" if right else "which is not what"} the table says.
        {remark}"""
        self._page.table(item, table, caption)

    def start_map(
        self, item: str, plane: Plane, side: int, methods: Mapping[str, Mapping[str, Any]], remark: str = ""
    ) -> dict[str, Fits]:
        """A map for each of `methods` (keywords of `fit`) of the starts that converge. Returns the runs."""
        starts = plane.grid(side)
        maps = {name: fit_many(plane.model, starts, **options) for name, options in methods.items()}
        caption = f"""Each cell is a start, coloured by the iterations that it needs. The library makes these
        runs, {len(starts):,} at once. {remark}"""
        self._page.figure(item, plane.maps(maps), caption)
        return maps

    def start_sliders(self, plane: Plane, run: Run, **ranges: tuple[float, float, float]) -> None:
        """In JupyterLab, the path of `run(start, ...)` as sliders move the start and the other arguments."""

        def draw(first: float, second: float, **others: float) -> Any:
            start: Array = plane.through(first, second)
            return plane.show(run(start, *others.values()))

        self._page.sliders(draw, **plane.slider_ranges(), **ranges)

    def trace_slider(self, model: Model, run: Run, **ranges: tuple[float, float, float]) -> None:
        """In JupyterLab, each parameter against the iteration as sliders move the arguments of `run`."""

        def draw(**values: float) -> Any:
            result = run(**values)
            return plots.traces(model, {tally([result]): result})

        self._page.sliders(draw, **ranges)

    def _published(self, claim: str, rows: int, heading: str = "published") -> dict[str, list[Any]]:
        """The source's column, padded where we ran more cases than it did."""
        columns = self._claims.beside(claim, heading)
        return {name: values + [None] * (rows - len(values)) for name, values in columns.items()}


def _settings(cases: Cases, names: Sequence[str]) -> dict[str, Any]:
    return {name: [point(value) for value in values] for name, values in zip(names, zip(*cases))}
