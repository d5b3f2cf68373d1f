"""The one rule by which every chapter decides what each column of a table is for.

1. A column that a parameter names has that role.
2. So has a column with the role's customary name, and the only column that could be the response.
3. In a regression the rest are predictors, apart from labels and free text. Elsewhere they are unused.
4. `challenges` then tests what was assumed: evidence against it is a question, and a possibility a doubt.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from mlelab.foundations.errors import DataError
from mlelab.tools.data.examples import Example
from mlelab.tools.data.roles import dates, evidence, names
from mlelab.tools.data.roles.columns import Columns, fold
from mlelab.tools.data.roles.questions import Answer, ask, flags, listed, undeclared


@dataclass
class Roles:
    response: str = ""
    start: str | None = None
    """The column of start dates, if the response is one of end dates."""
    event: str | None = None
    trials: str | int | None = None
    counts: str | None = None
    floor: float | None = None
    predictors: list[str] = field(default_factory=list)
    unused: dict[str, str] = field(default_factory=dict)
    """Each column that has no role, with the reason if there is one."""
    doubts: list[str] = field(default_factory=list)


def assign(columns: Columns, form: Example, settings: Mapping[str, Any]) -> Roles:
    roles = _as_named(columns, form, settings)
    if form.censored and settings.get("event") is None:
        if settings.get("level") is None:
            _ask_if_life_table(columns)
        roles.event = _customary(columns, names.EVENTS + names.CENSORING, "event", roles)
    if form.kind == "count" and roles.trials is None:
        roles.trials = _customary(columns, names.TOSSES, "trials", roles) or _ask_for_tosses(columns)
    if form.kind == "binary" and roles.trials is None:
        _ask_if_grouped(columns, roles, settings)
    roles.response = roles.response or _response(columns, form, roles)
    by_default = form.regression and settings.get("predictors") is None
    for name in columns.free:
        grouped = bool(roles.counts or roles.trials) and (
            len(columns.free) == 1 or columns.table[name].duplicated().any()
        )
        reason = evidence.why_no_predictor(columns, name, grouped) if by_default else ""
        if reason is None:
            roles.predictors.append(name)
        else:
            roles.unused[name] = reason
    return roles


def _as_named(columns: Columns, form: Example, settings: Mapping[str, Any]) -> Roles:
    roles = Roles()
    given = {
        role: value
        for role in ("response", "event", "trials", "counts", "floor")
        if (value := settings.get(role)) is not None and fold(value) != "none"
    }
    if form.kind == "time" and " - " in given.get("response", "") and not columns.matching(given["response"]):
        given["response"], _, start = given["response"].partition(" - ")
        roles.start = columns.claim(start, "response")
    for role, value in given.items():
        if role == "floor" and isinstance(value, str):
            raise DataError(f"floor must be a number or none; got {value!r}")
        if role == "trials" and not isinstance(value, str) and (value < 1 or value % 1):
            raise DataError("trials must be a column's name or a whole number")
        setattr(roles, role, columns.claim(value, role) if isinstance(value, str) else value)
    roles.predictors = [columns.claim(name, "predictors") for name in settings.get("predictors") or []]
    return roles


def _customary(columns: Columns, customary: tuple[str, ...], role: str, roles: Roles) -> str | None:
    found = columns.customary(customary)
    if len(found) > 1:
        roles.doubts.append(
            f"'{found[0]}' is taken as the {role} column, though {listed(found[1:])} could be: if so, pass "
            f"{flags(**{role: found[1]})}."
        )
    return columns.claim(found[0], role) if found else None


def _response(columns: Columns, form: Example, roles: Roles) -> str:
    if name := _customary(columns, names.RESPONSES[form.kind], "response", roles):
        return name
    candidates = [name for name in columns.free if fold(name) not in names.LABELS]
    if form.kind == "binary" and roles.trials is None:
        candidates = [name for name in candidates if len(columns.values(name)) == 2] or candidates
    else:
        candidates = [name for name in candidates if not columns.is_text(name)]
    likely = [name for name in candidates if not names.says_count(name)] or candidates
    if roles.trials is not None:
        trials = columns.counts(roles.trials) if isinstance(roles.trials, str) else roles.trials
        likely = [name for name in likely if evidence.bounds(trials, columns, name)] or likely
        likely = [name for name in likely if _counts_successes(name)] or likely
    elif form.kind == "time":
        likely = [name for name in likely if names.says(name, names.TIME)] or likely
        if pair := dates.end_and_start(columns):
            if all(names.mentions(name, names.COVARIATE) or _is_flag(columns, name) for name in likely):
                roles.start = columns.claim(pair[1], "response")
                return columns.claim(pair[0], "response")
            candidates.append(" - ".join(pair))
            roles.doubts.append(
                f"The dates are not used. For the days between them, pass {flags(response=candidates[-1])}."
            )
        likely = [name for name in likely if not _is_flag(columns, name)] or likely
        dated = [name for name in columns.free if dates.is_date(columns, name)]
        if dated and all(names.mentions(name, names.COVARIATE) or _is_flag(columns, name) for name in likely):
            ask(
                f"the table has dates, in {listed(dated)}, but no plain column of times. {dates.ADVICE}.",
                [(flags(response=name), "if that is the time") for name in likely],
            )
    if len(likely) != 1:
        ask(
            f"it is not clear which column is the response. The columns are {listed(columns.table, 40)}: "
            "pass --set response=NAME, as in",
            [(flags(response=name), "") for name in (candidates or columns.free)[:12]],
        )
    return columns.claim(likely[0], "response")


def _is_flag(columns: Columns, name: str) -> bool:
    return columns.values(name) in ({"0"}, {"1"}, {"0", "1"}, {"1", "2"})


def _counts_successes(name: str) -> bool:
    return names.says(name, names.SUCCESSES | {"n"}) and names.mentions(name, names.SUCCESSES)


def _ask_for_tosses(columns: Columns) -> str:
    others = [name for name in columns.free if columns.is_whole(name) and not _counts_successes(name)]
    ask(
        "no column is named as the number of trials. Out of how many is each count?",
        [
            *((flags(trials=name), "if that column says") for name in others[:12] if len(columns.free) > 1),
            ("--set trials=NUMBER", "if it is the same in every row"),
        ],
    )


def _ask_if_life_table(columns: Columns) -> None:
    """A life table has a row for each time, with the numbers that failed and that were censored."""
    failed, censored = (
        [
            name
            for name in columns.free
            if names.says(name.removeprefix("n"), words) and columns.is_whole(name)
        ]
        for words in (names.FAILING, names.SURVIVING)
    )
    if failed and censored and (columns.table[[failed[0], censored[0]]] > 2).any(axis=None):
        ask(
            f"do '{failed[0]}' and '{censored[0]}' count the units that failed and were censored at each "
            "time? If so, give each number a row of its own, headed time, event (1 or 0) and count.",
            [
                (flags(event=name), "if not, and this marks the observed rows")
                for name in failed[:1] + censored[:1]
            ],
        )


def _ask_if_grouped(columns: Columns, roles: Roles, settings: Mapping[str, Any]) -> None:
    """A logistic table may have a row for each group, with its successes and its trials."""
    if settings.get("trials") is not None:
        return
    known = [roles.response] if roles.response else columns.customary(names.RESPONSES["binary"])[:1]
    whole = [name for name in known or columns.free if evidence.could_count(columns, name) or known]
    if known and (settings.get("level") is not None or columns.values(known[0]) in ({"0", "1"}, {"1", "2"})):
        return
    pairs = [
        (successes, trials)
        for trials in columns.free
        if (known or names.says(trials, names.TRIALS)) and evidence.could_count(columns, trials)
        for successes in whole
        if successes != trials and evidence.bounds(columns.table[trials], columns, successes)
    ]
    pairs = [pair for pair in pairs if names.mentions(pair[1], names.TRIALS)] or pairs
    telling = [pair for pair in pairs if _counts_successes(pair[0])]
    two_valued = [name for name in known or columns.free if len(columns.values(name)) == 2]
    if not telling and (two_valued or not pairs):
        return
    pairs = (telling or pairs)[:12]
    answers: list[Answer] = [
        (flags(response=successes, trials=trials), f"if '{successes}' counts successes out of '{trials}'")
        for successes, trials in pairs
    ]
    if "trials" not in settings:
        answers = [(f"If so, write a row for each trial, or {undeclared('trials')}.", "")]
    for name in known or two_valued:
        if known:
            answers += columns.level_answers(name, "success, and each row is one trial")
        else:
            answers.append((flags(response=name), "if each row is one trial, with that outcome"))
    ask(f"is each row a group, with '{pairs[0][0]}' successes in '{pairs[0][1]}' trials?", answers)
