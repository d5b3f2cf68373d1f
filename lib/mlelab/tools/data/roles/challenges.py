"""Test what `rule` assumed. Evidence against an assumption is a question, and a possibility a doubt.

A notebook is never offered a parameter that it does not declare.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from mlelab.foundations.arrays import Array
from mlelab.tools.data.examples import Example
from mlelab.tools.data.roles import evidence, names
from mlelab.tools.data.roles.columns import Columns, fold
from mlelab.tools.data.roles.questions import ask, flags, listed, undeclared
from mlelab.tools.data.roles.rule import Roles


@dataclass
class Challenge:
    columns: Columns
    form: Example
    settings: Mapping[str, Any]
    roles: Roles
    y: Array
    event: Array
    counts: Array

    def run(self) -> None:
        unset = {name for name in ("event", "counts", "floor", "cutoff") if self.settings.get(name) is None}
        uncensored = self.form.censored and "event" in unset and self.roles.event is None
        if self.form.kind == "censored" and "floor" in unset:
            self._nothing_is_censored_from_below()
        if uncensored:
            self._no_column_marks_censoring()
        if "counts" in unset:
            self._each_row_is_one_observation()
        if uncensored and "cutoff" in unset:
            self._nothing_is_censored_at_the_top()
        if self.roles.event and self.settings.get("level") is None:
            self._one_means_observed(self.roles.event)
        if (self.roles.event and "event" in unset) or self.form.kind == "sample":
            self._no_other_column_marks_censoring()
        if self.form.kind == "time":
            self._every_unit_is_watched_from_zero()
        self._the_predictors_are_those_meant()

    @property
    def _open(self) -> list[str]:
        """The columns whose role, or lack of one, was assumed."""
        return [name for name in self.columns.free if fold(name) not in names.LABELS]

    def _no_column_marks_censoring(self) -> None:
        columns, roles = self.columns, self.roles
        reasons = {name: evidence.of_event(columns, name, self.y, roles.floor) for name in self._open}
        possible = [
            name
            for name in self._open
            if 2 <= len(columns.values(name)) <= 3
            and (columns.values(name) <= {"0", "1", "2"} or (name in roles.unused and columns.is_text(name)))
            and not names.mentions(name, names.COVARIATE)
        ]
        # A flag is evidence in itself where it has no other use, or where the model is all about censoring.
        if not any(reasons.values()) and not (self.form.kind == "time" and self.form.regression):
            for name in possible:
                if roles.floor is None and columns.values(name) in ({"0", "1"}, {"1", "2"}):
                    reasons[name] = f"it is coded {'/'.join(sorted(columns.values(name)))}"
        if suspects := [name for name in reasons if reasons[name]][:4]:
            ask(
                f"does column '{suspects[0]}' say which rows are censored? It may: {reasons[suspects[0]]}.",
                [
                    *(
                        way
                        for name in suspects
                        for way in columns.level_answers(name, "observed", event=name)
                    ),
                    (flags(event="none"), "if no column says so"),
                ],
            )
        if possible and roles.floor is None:
            roles.doubts.append(
                f"No row is taken as censored. If {'one of ' * (len(possible) > 1)}{listed(possible)} says "
                f"which are, name it, as in {flags(event=possible[0])}."
            )

    def _each_row_is_one_observation(self) -> None:
        columns, roles, possible = self.columns, self.roles, []
        used = [roles.response, roles.start, roles.event, roles.trials, *roles.predictors]
        for name in self._open:
            if not evidence.could_count(columns, name):
                if names.says_count(name) and name in roles.unused and columns.values(name) != {"1"}:
                    possible.append(name)
                continue
            by = [other for other in used if isinstance(other, str) and other != name]
            if reason := evidence.of_counts(columns, name, by, self.y, self.event):
                self._ask_about_counts(name, reason)
                possible.insert(0, name)
            elif (
                (name in roles.unused or names.mentions(name, names.MAYBE_COUNT))
                and not (names.mentions(name, names.COVARIATE) or names.mentions(name, names.IDENTIFIER))
                and evidence.is_tabulated(columns, by)
            ):
                possible.append(name)
        if possible:
            way = f"pass {flags(counts=possible[0])}" if "counts" in self.settings else undeclared("counts")
            roles.doubts.append(
                f"Each row is counted once. If '{possible[0]}' says how many observations a row stands for, "
                f"{way}."
            )

    def _ask_about_counts(self, name: str, reason: str) -> None:
        question = f"does column '{name}' say how many observations each row stands for? It may: {reason}."
        predicts = name in self.roles.predictors
        if "counts" in self.settings:
            answers = [(flags(counts=name), "if it does")]
            ungrouped = self.form.kind == "binary" and "trials" in self.settings and self.roles.trials is None
            if ungrouped and names.says(name, names.TRIALS):
                answers.append((flags(trials=name), f"if '{self.roles.response}' counts successes in it"))
            no = (flags(counts="none"), "if it is a predictor" if predicts else "if each row counts once")
            ask(question, [*answers, no])
        if predicts:
            yes = (f"If it does, repeat the rows, or {undeclared('counts')}.", "")
            ask(question, [yes, (flags(predictors=self.roles.predictors), "if it is a predictor")])

    def _nothing_is_censored_from_below(self) -> None:
        if not (pile := evidence.pile(self.y, self.counts, top=False)):
            return
        fact = f"{pile.size:,} observations of '{self.roles.response}' are at its least value, {pile.value:g}"
        way = f"pass {flags(floor=pile.value)}" if "floor" in self.settings else undeclared("floor")
        flagged = not self.event[self.y == pile.value].any()
        if (pile.striking or flagged) and "floor" in self.settings:
            ask(
                f"{fact}. Are they censored from below?",
                [
                    (flags(floor=pile.value), "if their true values may be lower"),
                    (flags(floor="none"), "if they are exact"),
                ],
            )
        self.roles.doubts.append(f"{fact}. If they are censored from below, {way}.")

    def _nothing_is_censored_at_the_top(self) -> None:
        if not (pile := evidence.pile(self.y, self.counts, top=True)):
            return
        fact = (
            f"{pile.size:,} observations of '{self.roles.response}' are at its greatest value, {pile.value:g}"
        )
        way = "add a column 'event' that is 0 in those rows and 1 in the rest"
        yes = (f"If they are, {way}.", "")
        if "cutoff" in self.settings:
            way = f"pass {flags(cutoff=pile.value)}"
            yes = (flags(cutoff=pile.value), "if they were still running then")
        if pile.striking:
            ask(f"{fact}. Are they censored?", [yes, (flags(event="none"), "if they are exact")])
        self.roles.doubts.append(f"{fact}. If they are censored, {way}.")

    def _one_means_observed(self, name: str) -> None:
        pile = evidence.pile(self.y, self.counts, top=True)
        if pile and pile.striking and self.event[self.y == pile.value].all() and (self.event == 0).any():
            ask(
                f"column '{name}' may mark the censored rows, since it marks all {pile.size:,} at the "
                f"greatest value, {pile.value:g}. Which value means observed?",
                self.columns.level_answers(name, "observed"),
            )
        if names.mentions(name, names.SURVIVING):
            self.roles.doubts.append(
                f"The rows that '{name}' marks are taken as observed. If they are the censored ones, pass "
                f"{flags(level=0)}."
            )

    def _no_other_column_marks_censoring(self) -> None:
        taken = self.roles.event
        for name in self._open:
            if taken and fold(name) in names.EVENTS + names.CENSORING:
                continue  # `roles` has said so
            if taken and evidence.of_event(self.columns, name, self.y, self.roles.floor):
                self.roles.doubts.append(
                    f"'{taken}' is taken as the event column. If '{name}' is, pass {flags(event=name)}."
                )
            elif not taken and names.says(name, names.EVENT) and len(self.columns.values(name)) == 2:
                self.roles.doubts.append(
                    f"Every value is taken as exact. If '{name}' marks censored ones, use chapter 11."
                )

    def _every_unit_is_watched_from_zero(self) -> None:
        for name in self._open:
            if names.says(name, names.ENTRY) and self.columns.is_numeric(name):
                entry = self.columns.table[name]
                if (entry > 0).any() and not (entry > self.y).any():
                    self.roles.doubts.append(
                        f"Every unit is taken as watched from time 0. If '{name}' is when it entered the "
                        "study, the lifetimes are overstated: no chapter allows for late entry."
                    )

    def _the_predictors_are_those_meant(self) -> None:
        for name in self._open:
            if name in self.roles.predictors and names.says(name, names.IDENTIFIER):
                others = [other for other in self.roles.predictors if other != name]
                self.roles.doubts.append(
                    f"'{name}' is used as a predictor. If it is a label, pass {flags(predictors=others)}."
                )
        for name, reason in self.roles.unused.items():
            if reason in ("", "empty", "one value") or names.mentions(name, names.IDENTIFIER):
                continue
            cells = self.columns.sample(name)
            if self.columns.is_numeric(name):
                lost = bool((np.array(cells, dtype=float) % 1).any())
            else:
                lost = reason == "free text" or len(set(cells)) <= len(cells) / 2
            if lost:
                self.roles.doubts.append(
                    f"Column '{name}' ({reason}) is left out. If it is a predictor, recode it as numbers or "
                    "a few levels, and list it in predictors."
                )
