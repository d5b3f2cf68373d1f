"""Ask about lifetimes that are not recorded as one time for each unit, from age 0.

A table may have two times in a row: the ages at which a unit came under observation
and left it, or the limits between which it failed. Or it may count units: those that
had failed by an inspection, or, in a life table, those that failed at each time.
"""

import numpy as np

from mlelab.foundations.errors import DataError
from mlelab.tools.data.request import Request
from mlelab.tools.data.roles import evidence, names, repairs
from mlelab.tools.data.roles.columns import Columns, Roles, fold
from mlelab.tools.data.wording import Answer, ask, flags

_ROWS_IN_ORDER = 0.95
"""The share of rows in which a pair of times must be in order. A slip is allowed for,
so that it is named once the question has been answered."""
_OLDEST_AGE = 130
_MOST_PAIRS = 4
_ROW_FOR_EACH_INTERVAL = (
    "If the same units were followed from row to row, write a row for each interval, "
    "headed time, upper and count (how many failed in it), and one with no upper for "
    "the units that were last seen working."
)


def settle_layout(columns: Columns, request: Request, roles: Roles) -> None:
    """Ask about any second time or count of failures that the settings leave open."""
    if roles.trials is not None:
        _claim_failures(columns, request, roles)
        return
    _ask_about_two_times(columns, request, roles)
    if request.is_unset("level") and request.is_unset("trials"):
        _ask_about_counts_of_failures(columns, request, roles)
    if roles.upper and roles.event and {"2", "3"} <= columns.values(roles.event):
        raise DataError(
            f"column '{roles.event}' seems to use R's codes, 2 for left-censored and 3 "
            f"for an interval. Write each failure's limits in the time and in "
            f"'{roles.upper}' instead (0 and the time, if left-censored; twice the "
            "same, if exact; no upper, if still working), and pass --set event=none"
        )


def ask_if_life_table(columns: Columns, request: Request) -> None:
    """A life table counts the failures and the censored units at each time."""
    failed = _count_named(columns, names.FAILING)
    censored = _count_named(columns, names.SURVIVING)
    if not (failed and censored):
        return
    if not (columns.table[[failed, censored]] > 2).any(axis=None):
        return  # both may be flags
    if repairs.repeating_unit(columns) and columns.is_flag(censored):
        return  # the other numbers each unit's failures
    answers = []
    if request.form.kind == "time":
        answers += _inspection_answers(columns, request, failed)
    if request.form.kind == "time" and not answers:
        way = (
            "If each row is instead an inspection of different units, replace "
            f"'{censored}' with the sum of the two, headed inspected."
        )
        answers.append((way, ""))
    for name in (failed, censored):
        answers.append((flags(event=name), "if not, and this marks the observed rows"))
    ask(
        f"do '{failed}' and '{censored}' count the units that failed and were censored "
        "at each time? If so, give each number a row of its own, headed time, event "
        "(1 or 0) and count.",
        answers,
    )


def _count_named(columns: Columns, vocabulary: names.Vocabulary) -> str | None:
    """The first column of whole numbers with such a name: `failed` or `n_failed`."""
    for name in columns.free:
        if names.says(name.removeprefix("n"), vocabulary) and columns.is_whole(name):
            return name
    return None


def _known_time(columns: Columns, roles: Roles) -> str | None:
    """The response, if a setting or a customary name settles it."""
    customary = columns.customary(names.RESPONSES["time"])
    return roles.response or next(iter(customary), None)


# Two times in a row.


def _ask_about_two_times(columns: Columns, request: Request, roles: Roles) -> None:
    if roles.start:
        return
    time = _known_time(columns, roles)
    if request.is_unset("upper"):
        pair = _pair(columns, time, names.LOWER, names.UPPER, time_is_earlier=True)
        if pair:
            _ask_about_pair(columns, request, roles, pair, "upper")
    if request.is_unset("entry") and not request.get("repair"):
        if roles.upper and not time:
            return  # a column named `start` is then the lower limit
        pair = _pair(columns, time, names.ENTRY, names.EXIT, time_is_earlier=False)
        if pair:
            _ask_about_pair(columns, request, roles, pair, "entry")


def _pair(
    columns: Columns,
    time: str | None,
    early_words: names.Vocabulary,
    late_words: names.Vocabulary,
    time_is_earlier: bool,
) -> tuple[str, str] | None:
    """An earlier time and a later one, with such names. A known `time` must be one."""
    earlier = [name for name in columns.free if names.says_age(name, early_words)]
    later = [name for name in columns.free if names.says_age(name, late_words)]
    if time and time_is_earlier:
        earlier = [time]
    elif time:
        earlier = [name for name in earlier if not _is_origin(columns, name, time)]
        later = [time]
    elif not time_is_earlier:
        later += [name for name in columns.free if names.says_age(name, names.TIME)]
        later += [name for name in columns.free if fold(name) == "age"]
    for first in earlier:
        for second in later:
            if first != second and _are_in_order(columns, first, second):
                return first, second
    return None


def _is_origin(columns: Columns, start: str, time: str) -> bool:
    """Whether `time` is plainly counted from `start`, rather than from birth."""
    if not (columns.is_numeric(start) and columns.is_numeric(time)):
        return True
    table = columns.table
    only_start_is_age = "age" in names.words(start) and "age" not in names.words(time)
    if only_start_is_age and table[time].max() > _OLDEST_AGE >= table[start].max():
        return True  # an age in years, beside a follow-up in days
    end = table[start] + table[time]
    others = [name for name in columns.free if name not in (start, time)]
    numeric = [name for name in others if columns.is_numeric(name)]
    return any(np.allclose(table[name], end, equal_nan=True) for name in numeric)


def _are_in_order(columns: Columns, first: str, second: str) -> bool:
    """Whether these could be two ages of each unit, the `first` no later."""
    if not (columns.is_numeric(first) and columns.holds_limits(second)):
        return False
    early = columns.table[first].fillna(0).to_numpy(dtype=float)
    late = columns.upper_limits(second)
    if columns.values(first) in ({"0", "1"}, {"1", "2"}) and len(early) > 10:
        return False  # a flag
    if (early < 0).any() or not (np.isfinite(late) & (early < late)).any():
        return False
    return bool((early <= late).mean() >= _ROWS_IN_ORDER)


def _ask_about_pair(
    columns: Columns, request: Request, roles: Roles, pair: tuple[str, str], role: str
) -> None:
    """Ask what two times mean. Their names suggest that one of them has this `role`."""
    first, second = pair
    time_is_known = _known_time(columns, roles) is not None
    if role == "entry" and not (columns.table[first] > 0).any():
        roles.response = roles.response or columns.claim(second, "response")
        return  # every unit was watched from age 0
    if time_is_known and not request.offers(role, "none"):
        roles.doubts.append(_doubt_about_pair(first, second, role))
        return

    between = (
        request.way_to(response=first, upper=second),
        f"if the failure came between '{first}' and '{second}'",
    )
    late_entry = (
        request.way_to(response=second, entry=first),
        f"if both are ages, and the unit came under observation at '{first}'",
    )
    difference = (
        flags(response=f"{second} - {first}"),
        f"if both are read off a clock, and the unit was new at '{first}'",
    )
    open_ended = np.isinf(columns.upper_limits(second)).any()
    # The other two meanings would lose each row in which the later time is missing.
    followed = [] if open_ended else [late_entry, difference]
    if role == "upper":
        time, other = pair
        answers = [between, *followed] if roles.event else [between]
    else:
        other, time = pair
        answers = [late_entry] if roles.upper else followed
        if not roles.upper and (open_ended or not roles.event):
            answers.append(between)
    declined = {role: "none"} if request.offers(role, "none") else {}
    when = f"if '{time}' is the lifetime, and '{other}' has no such meaning"
    answers.append((flags(response=time, **declined), when))
    question = f"each row seems to have two times, '{first}' and '{second}'."
    ask(f"{question} What do they mean?", answers)


def _doubt_about_pair(first: str, second: str, role: str) -> str:
    """For a notebook, which has no parameter by which to answer the question."""
    if role == "upper":
        return (
            f"'{first}' is taken as the lifetime. If the failure came between it and "
            f"'{second}', use `mlelab fit` with {flags(upper=second)}."
        )
    return (
        f"Every unit is taken as watched from time 0. If '{first}' is its age at a "
        "late entry, the lifetimes are overstated: use `mlelab fit` with "
        f"{flags(entry=first)}."
    )


# Counts of failures.


def _claim_failures(columns: Columns, request: Request, roles: Roles) -> None:
    """With `trials` each row is an inspection, and `event` counts the failures."""
    if roles.upper or not request.is_unset("level"):
        raise DataError(
            "trials makes each row an inspection, with the number of failed units in "
            "the event column: it cannot go with upper or level"
        )
    if roles.event:
        return
    candidates = _possible_failures(columns, roles, roles.trials)
    named = [name for name in candidates if _says_failures(name)]
    if len(named) == 1 and request.is_unset("event"):
        roles.event = columns.claim(named[0], "event")
        return
    answers = [(flags(event=name), "") for name in candidates]
    ask(
        "which column counts the inspected units that had failed?",
        answers or [("--set event=NAME", "")],
    )


def _says_failures(name: str) -> bool:
    bare = name.removeprefix("n")
    return names.says(bare, names.FAILING) or names.says_successes(name)


def _possible_failures(
    columns: Columns, roles: Roles, trials: str | int | None
) -> list[str]:
    """The free columns, other than the time, that could be counts among the trials."""
    most = columns.counts(trials) if isinstance(trials, str) else trials
    time = _known_time(columns, roles)
    others = [name for name in columns.free if name not in (time, trials)]
    others = [name for name in others if fold(name) not in names.LABELS]
    return [name for name in others if evidence.could_be_among(columns, name, most)]


def _counts_failures(columns: Columns, name: str) -> bool:
    """Whether this column counts failures, rather than coding how a row ended."""
    if not (_says_failures(name) and columns.is_whole(name)):
        return False
    if columns.table[name].max() <= 1:
        return bool(_inspected(columns))
    # A column called `event` may number the causes of failure.
    coded = fold(name) == "event" or columns.values(name) == {"1", "2"}
    if coded or columns.values(name) == {"0", "1", "2"}:
        return bool(_inspected(columns)) or (not coded and bool(_totals(columns, name)))
    return True


def _inspected(columns: Columns) -> list[str]:
    """The columns that are named like `inspected`, and could count units."""
    vocabulary = names.INSPECTED | {"n", "total"}
    named = [name for name in columns.free if names.mentions(name, names.INSPECTED)]
    named = [name for name in named if names.says(name, vocabulary)]
    return [name for name in named if evidence.could_count(columns, name)]


def _totals(columns: Columns, failed: str) -> list[str]:
    """The columns that could say out of how many units these failures were."""
    vocabulary = names.INSPECTED | names.TRIALS | names.MAYBE_COUNT
    found = []
    for name in columns.free:
        could_be_total = names.mentions(name, vocabulary) and columns.is_whole(name)
        if name == failed or not could_be_total:
            continue
        if evidence.could_be_among(columns, failed, columns.table[name]):
            found.append(name)
    return found


def _inspection_answers(
    columns: Columns, request: Request, failed: str
) -> list[Answer]:
    answers = []
    for total in _totals(columns, failed)[:_MOST_PAIRS]:
        when = (
            f"if each row inspects '{total}' different units, of which '{failed}' had "
            "failed by then"
        )
        answers.append((request.way_to(trials=total, event=failed), when))
    return answers


def _ask_about_counts_of_failures(
    columns: Columns, request: Request, roles: Roles
) -> None:
    if roles.event:
        suspects = [roles.event] if _counts_failures(columns, roles.event) else []
    elif request.is_unset("event"):
        suspects = _unclaimed_counts_of_failures(columns, roles)
    else:
        return
    if not suspects:
        return
    failed = suspects[0]
    if not (roles.event or request.offers("trials", "none")):
        roles.doubts.append(
            f"Each row is taken as one unit. If '{failed}' counts the failures among "
            "several, use `mlelab fit`."
        )
        return

    answers: list[Answer] = []
    if not roles.upper:
        for name in suspects[:_MOST_PAIRS]:
            answers += _inspection_answers(columns, request, name)
    if not answers and not roles.upper:
        when = "if each row inspects that many different units"
        answers.append((request.way_to(event=failed, trials="NUMBER"), when))
    if request.offers("counts") and not roles.counts and not _inspected(columns):
        when = "if each row stands for that many units, and none is missing from them"
        answers.append((flags(counts=failed, event="none"), when))
    if not roles.upper:
        answers.append((_ROW_FOR_EACH_INTERVAL, ""))
    if not roles.event:
        answers.append((flags(trials="none"), "if each row is one unit"))
    elif len(columns.values(failed)) <= 4:
        answers += columns.level_answers(failed, "observed, and each row is one unit")
    ask(f"does column '{failed}' count the units that failed?", answers)


def _unclaimed_counts_of_failures(columns: Columns, roles: Roles) -> list[str]:
    """In a table with no event column, the columns that may count failures."""
    time = _known_time(columns, roles)
    others = [name for name in columns.free if name != time]
    named = [name for name in others if _counts_failures(columns, name)]
    # Beside many other columns, `failures` is more likely a predictor.
    named = [name for name in named if _totals(columns, name) or len(others) <= 2]
    inspected = _inspected(columns)
    if named or not inspected:
        return named
    return _possible_failures(columns, roles, inspected[0])
