"""The one rule by which `mlelab fit` and every chapter decide what a column is for.

1. A column that a setting names has that role.
2. So has a column with the role's customary name, and the only column that could be
   the response.
3. In a regression the rest are predictors, apart from labels and free text. Elsewhere
   they are unused.
4. `assumptions` then tests what was assumed.
"""

from collections.abc import Callable

from mlelab.foundations.errors import DataError
from mlelab.tools.data.request import Request
from mlelab.tools.data.roles import (
    dates,
    evidence,
    life_tables,
    names,
    repairs,
    two_times,
)
from mlelab.tools.data.roles.columns import Columns, Roles, fold
from mlelab.tools.data.wording import Answer, ask, flags, listed, undeclared

_MOST_ANSWERS = 12


def assign(columns: Columns, request: Request) -> Roles:
    """Give each column its role, or ask."""
    kind = request.form.kind
    roles = _as_named(columns, request)
    if request.form.censored and request.is_unset("event"):
        if request.is_unset("level") and roles.trials is None:
            life_tables.ask_if_life_table(columns, request)
        customary = names.EVENTS + names.CENSORING
        roles.event = _by_custom(columns, roles, "event", customary)
    if kind == "time" and roles.trials is not None:
        life_tables.claim_failures(columns, request, roles)
    elif kind == "time":
        two_times.ask_about_two_times(columns, request, roles)
        life_tables.ask_about_counts(columns, request, roles)
        two_times.refuse_interval_codes(columns, roles)
    if kind == "count" and roles.trials is None:
        found = _by_custom(columns, roles, "trials", names.TOSSES)
        roles.trials = found or _ask_for_tosses(columns)
    if kind == "binary" and request.is_unset("trials"):
        _ask_if_grouped(columns, roles, request)
    if not roles.response:
        found = _by_custom(columns, roles, "response", names.RESPONSES[kind])
        roles.response = found or _only_possible_response(columns, request, roles)
    _assign_the_rest(columns, request, roles)
    return roles


def _as_named(columns: Columns, request: Request) -> Roles:
    """The roles that the user's settings give."""
    roles = Roles(floor=request.get("floor"))
    if isinstance(roles.floor, str):
        raise DataError(f"floor must be a number or none; got {roles.floor!r}")
    response = request.get("response")
    if response is not None:
        if request.form.kind == "time":
            response, roles.start = _end_and_start(columns, response)
        roles.response = columns.claim(response, "response")
    for role in ("event", "counts", "upper", "entry"):
        if request.get(role) is not None:
            setattr(roles, role, columns.claim(request.get(role), role))
    trials = request.get("trials")
    if isinstance(trials, str):
        roles.trials = columns.claim(trials, "trials")
    elif trials is not None and (trials < 1 or trials % 1):
        raise DataError("trials must be a column's name or a whole number")
    else:
        roles.trials = trials
    for name in request.get("predictors") or []:
        roles.predictors.append(columns.claim(name, "predictors"))
    if request.get("repair"):
        roles.unit = repairs.claim_unit(columns, roles)
    return roles


def _end_and_start(columns: Columns, response: str) -> tuple[str, str | None]:
    """Split a response of the form "END - START", and claim its start."""
    if columns.matching(response):
        return response, None
    end, minus, start = response.partition(" - " if " - " in response else "-")
    if minus == " - " or (columns.matching(end) and columns.matching(start)):
        return end, columns.claim(start, "response")
    return response, None


def _by_custom(
    columns: Columns, roles: Roles, role: str, customary: tuple[str, ...]
) -> str | None:
    """Claim the column that has the first of these names, if any has."""
    found = columns.customary(customary)
    if not found:
        return None
    if len(found) > 1:
        roles.doubts.append(
            f"'{found[0]}' is taken as the {role} column, though {listed(found[1:])} "
            f"could be: if so, pass {flags(**{role: found[1]})}."
        )
    return columns.claim(found[0], role)


def _assign_the_rest(columns: Columns, request: Request, roles: Roles) -> None:
    by_default = request.form.regression and request.is_unset("predictors")
    has_groups = bool(roles.counts or roles.trials)
    for name in columns.free:
        if not by_default:
            roles.unused[name] = ""
            continue
        alone = len(columns.free) == 1
        grouped = has_groups and (alone or columns.table[name].duplicated().any())
        reason = evidence.why_no_predictor(columns, name, grouped)
        if reason is None:
            roles.predictors.append(name)
        else:
            roles.unused[name] = reason


def _prefer(candidates: list[str], test: Callable[[str], object]) -> list[str]:
    """The candidates that pass the test, or all of them if none does."""
    return [name for name in candidates if test(name)] or candidates


def _only_possible_response(columns: Columns, request: Request, roles: Roles) -> str:
    """Narrow down the free columns to one, and claim it; or else ask."""
    candidates = [name for name in columns.free if fold(name) not in names.LABELS]
    if request.form.kind == "binary" and roles.trials is None:
        candidates = _prefer(candidates, lambda name: len(columns.values(name)) == 2)
    else:
        candidates = [name for name in candidates if not columns.is_text(name)]
    likely = _prefer(candidates, lambda name: not names.says_count(name))
    if request.form.kind == "time":
        likely = _likely_times(columns, roles, likely)
        pair = dates.end_and_start(columns)
        if pair and _none_is_a_time(columns, likely):
            roles.start = columns.claim(pair[1], "response")
            return columns.claim(pair[0], "response")
        if pair:
            candidates.append(" - ".join(pair))
            roles.doubts.append(
                "The dates are not used. For the days between them, pass "
                f"{flags(response=candidates[-1])}."
            )
        _ask_if_only_dates(columns, likely)
    elif roles.trials is not None:
        likely = _likely_successes(columns, roles.trials, likely)
    if len(likely) != 1:
        offered = (candidates or columns.free)[:_MOST_ANSWERS]
        ask(
            "it is not clear which column is the response. The columns are "
            f"{listed(columns.table, 40)}: pass --set response=NAME, as in",
            [(flags(response=name), "") for name in offered],
        )
    return columns.claim(likely[0], "response")


def _likely_times(columns: Columns, roles: Roles, likely: list[str]) -> list[str]:
    if roles.entry:
        likely = _prefer(likely, lambda name: names.says_age(name, names.EXIT))
    if roles.upper:
        earlier = names.LOWER | names.ENTRY
        likely = _prefer(likely, lambda name: names.says_age(name, earlier))
    likely = _prefer(likely, lambda name: names.says(name, names.TIME))
    return _prefer(likely, lambda name: not columns.is_flag(name))


def _likely_successes(
    columns: Columns, trials: str | int, likely: list[str]
) -> list[str]:
    most = columns.counts(trials) if isinstance(trials, str) else trials
    likely = _prefer(likely, lambda name: evidence.could_be_among(columns, name, most))
    return _prefer(likely, names.says_successes)


def _none_is_a_time(columns: Columns, numeric: list[str]) -> bool:
    """Whether each of these is a flag, or is named like a predictor."""
    unflagged = [name for name in numeric if not columns.is_flag(name)]
    return all(names.mentions(name, names.COVARIATE) for name in unflagged)


def _ask_if_only_dates(columns: Columns, likely: list[str]) -> None:
    dated = [name for name in columns.free if dates.is_date(columns, name)]
    if dated and _none_is_a_time(columns, likely):
        ask(
            f"the table has dates, in {listed(dated)}, but no plain column of times. "
            f"{dates.ADVICE}.",
            [(flags(response=name), "if that is the time") for name in likely],
        )


def _ask_for_tosses(columns: Columns) -> str:
    answers: list[Answer] = []
    if len(columns.free) > 1:
        for name in columns.free:
            if columns.is_whole(name) and not names.says_successes(name):
                answers.append((flags(trials=name), "if that column says"))
    same = ("--set trials=NUMBER", "if it is the same in every row")
    ask(
        "no column is named as the number of trials. Out of how many is each count?",
        [*answers[:_MOST_ANSWERS], same],
    )


def _ask_if_grouped(columns: Columns, roles: Roles, request: Request) -> None:
    """A logistic table may have a row for each group, with its successes and trials."""
    response = columns.known_response(roles, "binary")
    if response:
        coded = columns.values(response) in ({"0", "1"}, {"1", "2"})
        if coded or not request.is_unset("level"):
            return
    pairs = _successes_and_trials(columns, response)
    telling = [pair for pair in pairs if names.says_successes(pair[0])]
    outcomes = [response] if response else columns.free
    two_valued = [name for name in outcomes if len(columns.values(name)) == 2]
    if not telling and (two_valued or not pairs):
        return
    pairs = (telling or pairs)[:_MOST_ANSWERS]

    answers: list[Answer] = []
    if request.offers("trials"):
        for successes, trials in pairs:
            when = f"if '{successes}' counts successes out of '{trials}'"
            answers.append((flags(response=successes, trials=trials), when))
    else:
        way = f"If so, write a row for each trial, or {undeclared('trials')}."
        answers.append((way, ""))
    if response:
        meaning = "success, and each row is one trial"
        answers += columns.level_answers(response, meaning)
    else:
        when = "if each row is one trial, with that outcome"
        answers += [(flags(response=name), when) for name in two_valued]
    successes, trials = pairs[0]
    group = f"'{successes}' successes in '{trials}' trials"
    ask(f"is each row a group, with {group}?", answers)


def _successes_and_trials(
    columns: Columns, response: str | None
) -> list[tuple[str, str]]:
    """Each pair of columns of which the first could count successes in the second."""
    whole = [name for name in columns.free if evidence.could_count(columns, name)]
    pairs = []
    for trials in whole:
        if not (response or names.says(trials, names.TRIALS)):
            continue
        for successes in [response] if response else whole:
            fits = evidence.could_be_among(columns, successes, columns.table[trials])
            if fits and successes != trials:
                pairs.append((successes, trials))
    return [pair for pair in pairs if names.mentions(pair[1], names.TRIALS)] or pairs
