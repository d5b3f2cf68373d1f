"""Test what `rule` assumed. Evidence against it is a question; a possibility, a doubt.

A notebook is never offered a parameter that it does not declare.
"""

from dataclasses import dataclass

import numpy as np

from mlelab.tools.data.request import Request
from mlelab.tools.data.roles import evidence, names, repairs
from mlelab.tools.data.roles.columns import Columns, Roles, fold
from mlelab.tools.data.values import Values
from mlelab.tools.data.wording import Answer, ask, flags, listed, undeclared

_MOST_SUSPECTS = 4


@dataclass
class Assumptions:
    """Each private method is named for the assumption that it tests."""

    columns: Columns
    request: Request
    roles: Roles
    values: Values

    def check(self) -> None:
        """Ask the first question that arises, and add any doubts to the roles."""
        form = self.request.form
        is_unset = self.request.is_unset
        roles = self.roles
        inspections = form.kind == "time" and roles.trials is not None
        event_assumed = form.censored and is_unset("event") and not inspections
        uncensored = event_assumed and not (roles.event or roles.upper)
        if form.kind == "censored" and is_unset("floor"):
            self._nothing_is_censored_from_below()
        if uncensored:
            self._no_column_marks_censoring()
        if is_unset("counts"):
            self._each_row_is_one_observation()
        if uncensored and is_unset("cutoff"):
            self._nothing_is_censored_at_the_top()
        if roles.event and is_unset("level") and not inspections:
            self._one_means_observed(roles.event)
        if roles.event and event_assumed:
            self._no_other_column_marks_censoring(roles.event)
        if form.kind == "sample":
            self._every_value_is_exact()
        if is_unset("repair"):
            repairs.check_rows_are_separate(
                self.columns, self.request, roles, self.values
            )
        self._no_predictor_is_a_label()
        self._no_predictor_is_left_out()

    @property
    def _assumed(self) -> list[str]:
        """The columns whose role, or lack of one, was assumed."""
        return [name for name in self.columns.free if fold(name) not in names.LABELS]

    def _doubt(self, sentence: str) -> None:
        self.roles.doubts.append(sentence)

    def _pile(self, top: bool) -> evidence.Pile | None:
        return evidence.pile(self.values.y, self.values.counts, top=top)

    def _evidence_of_event(self, name: str) -> str | None:
        return evidence.of_event(self.columns, name, self.values.y, self.roles.floor)

    def _no_column_marks_censoring(self) -> None:
        reasons = {}
        for name in self._assumed:
            if reason := self._evidence_of_event(name):
                reasons[name] = reason
        possible = []
        if self.roles.floor is None:
            possible = [name for name in self._assumed if self._could_be_event(name)]
        # A flag is evidence in itself where it has no other use, or where the model is
        # all about censoring. In a regression of lifetimes it is a likely predictor.
        form = self.request.form
        if not reasons and not (form.kind == "time" and form.regression):
            for name in filter(self.columns.is_flag, possible):
                coding = "/".join(sorted(self.columns.values(name)))
                reasons[name] = f"it is coded {coding}"
        if reasons:
            self._ask_about_event(reasons)
        if possible:
            which = listed(possible)
            if len(possible) > 1:
                which = f"one of {which}"
            self._doubt(
                f"No row is taken as censored. If {which} says which are, name it, as "
                f"in {flags(event=possible[0])}."
            )

    def _could_be_event(self, name: str) -> bool:
        values = self.columns.values(name)
        if len(values) not in (2, 3) or names.mentions(name, names.COVARIATE):
            return False
        unused_words = name in self.roles.unused and self.columns.is_text(name)
        return values <= {"0", "1", "2"} or unused_words

    def _ask_about_event(self, reasons: dict[str, str]) -> None:
        suspects = list(reasons)[:_MOST_SUSPECTS]
        answers = []
        for name in suspects:
            answers += self.columns.level_answers(name, "observed", event=name)
        answers.append((flags(event="none"), "if no column says so"))
        question = f"does column '{suspects[0]}' say which rows are censored?"
        ask(f"{question} It may: {reasons[suspects[0]]}.", answers)

    def _each_row_is_one_observation(self) -> None:
        roles = self.roles
        times = [roles.response, roles.start, roles.upper, roles.entry]
        used = [*times, roles.event, roles.trials, roles.unit, *roles.predictors]
        possible: list[str] = []
        for name in self._assumed:
            if not evidence.could_count(self.columns, name):
                all_ones = self.columns.values(name) == {"1"}
                if names.says_count(name) and name in roles.unused and not all_ones:
                    possible.append(name)
                continue
            by = [other for other in used if isinstance(other, str) and other != name]
            y = self.values.y
            reason = evidence.of_counts(self.columns, name, by, y, self.values.event)
            if reason:
                self._ask_about_counts(name, reason)
                possible.insert(0, name)
            elif self._may_count(name) and evidence.is_tabulated(self.columns, by):
                possible.append(name)
        if possible:
            self._doubt(
                f"Each row is counted once. If '{possible[0]}' says how many "
                f"observations a row stands for, {self._way('counts', possible[0])}."
            )

    def _may_count(self, name: str) -> bool:
        if names.mentions(name, names.COVARIATE | names.IDENTIFIER):
            return False
        return name in self.roles.unused or names.mentions(name, names.MAYBE_COUNT)

    def _way(self, setting: str, value: object) -> str:
        """How to give a setting, as the end of a sentence."""
        if self.request.offers(setting):
            return f"pass {flags(**{setting: value})}"
        return undeclared(setting)

    def _ask_about_counts(self, name: str, reason: str) -> None:
        """Ask, unless the notebook has no parameter by which to answer."""
        question = (
            f"does column '{name}' say how many observations each row stands for? "
            f"It may: {reason}."
        )
        predicts = name in self.roles.predictors
        if self.request.offers("counts"):
            answers = [(flags(counts=name), "if it does")]
            if self._may_be_trials(name):
                when = f"if '{self.roles.response}' counts successes in it"
                answers.append((flags(trials=name), when))
            when = "if it is a predictor" if predicts else "if each row counts once"
            ask(question, [*answers, (flags(counts="none"), when)])
        if predicts:
            yes = (f"If it does, repeat the rows, or {undeclared('counts')}.", "")
            no = (flags(predictors=self.roles.predictors), "if it is a predictor")
            ask(question, [yes, no])

    def _may_be_trials(self, name: str) -> bool:
        if self.request.form.kind != "binary" or self.roles.trials is not None:
            return False
        return self.request.offers("trials") and names.says(name, names.TRIALS)

    def _words_for(self, pile: evidence.Pile, end: str) -> str:
        return (
            f"{pile.size:,} observations of '{self.values.name}' are at its {end} "
            f"value, {pile.value:g}"
        )

    def _nothing_is_censored_from_below(self) -> None:
        pile = self._pile(top=False)
        if pile is None:
            return
        fact = self._words_for(pile, "least")
        marked_censored = not self.values.event[self.values.y == pile.value].any()
        if (pile.striking or marked_censored) and self.request.offers("floor"):
            yes = (flags(floor=pile.value), "if their true values may be lower")
            no = (flags(floor="none"), "if they are exact")
            ask(f"{fact}. Are they censored from below?", [yes, no])
        way = self._way("floor", pile.value)
        self._doubt(f"{fact}. If they are censored from below, {way}.")

    def _nothing_is_censored_at_the_top(self) -> None:
        pile = self._pile(top=True)
        if pile is None:
            return
        fact = self._words_for(pile, "greatest")
        yes: Answer
        if self.request.offers("cutoff"):
            way = self._way("cutoff", pile.value)
            yes = (flags(cutoff=pile.value), "if they were still running then")
        else:
            way = "add a column 'event' that is 0 in those rows and 1 in the rest"
            yes = (f"If they are, {way}.", "")
        if pile.striking:
            no = (flags(event="none"), "if they are exact")
            ask(f"{fact}. Are they censored?", [yes, no])
        self._doubt(f"{fact}. If they are censored, {way}.")

    def _one_means_observed(self, name: str) -> None:
        pile = self._pile(top=True)
        event = self.values.event
        if pile and pile.striking and not self.roles.upper:
            all_marked = event[self.values.y == pile.value].all()
            if all_marked and (event == 0).any():
                ask(
                    f"column '{name}' may mark the censored rows, since it marks all "
                    f"{pile.size:,} at the greatest value, {pile.value:g}. Which value "
                    "means observed?",
                    self.columns.level_answers(name, "observed"),
                )
        if names.mentions(name, names.SURVIVING):
            self._doubt(
                f"The rows that '{name}' marks are taken as observed. If they are the "
                f"censored ones, pass {flags(level=0)}."
            )

    def _no_other_column_marks_censoring(self, taken: str) -> None:
        for name in self._assumed:
            already_doubted = fold(name) in names.EVENTS + names.CENSORING
            if not already_doubted and self._evidence_of_event(name):
                self._doubt(
                    f"'{taken}' is taken as the event column. If '{name}' is, pass "
                    f"{flags(event=name)}."
                )

    def _every_value_is_exact(self) -> None:
        for name in self._assumed:
            if names.says(name, names.EVENT) and len(self.columns.values(name)) == 2:
                self._doubt(
                    f"Every value is taken as exact. If '{name}' marks censored ones, "
                    "use the model censored-regression, or chapter 11."
                )

    def _no_predictor_is_a_label(self) -> None:
        predictors = self.roles.predictors
        for name in self._assumed:
            if name in predictors and names.says(name, names.IDENTIFIER):
                others = [other for other in predictors if other != name]
                self._doubt(
                    f"'{name}' is used as a predictor. If it is a label, pass "
                    f"{flags(predictors=others)}."
                )

    def _no_predictor_is_left_out(self) -> None:
        for name, reason in self.roles.unused.items():
            if reason in ("", "empty", "one value"):
                continue
            if names.mentions(name, names.IDENTIFIER):
                continue
            if reason == "free text" or not self._looks_like_a_label(name):
                self._doubt(
                    f"Column '{name}' ({reason}) is left out. If it is a predictor, "
                    "recode it as numbers or a few levels, and list it in predictors."
                )

    def _looks_like_a_label(self, name: str) -> bool:
        """Whether it holds whole numbers, or words that seldom repeat."""
        cells = self.columns.sample(name)
        if self.columns.is_numeric(name):
            return not (np.array(cells, dtype=float) % 1).any()
        return len(set(cells)) > len(cells) / 2
