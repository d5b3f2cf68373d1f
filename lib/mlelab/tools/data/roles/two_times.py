"""Ask about a table of lifetimes that has two times in each row.

They may be the ages at which a unit came under observation and left it, two readings
of a clock, or the limits between which it failed.
"""

import numpy as np

from mlelab.foundations.errors import DataError
from mlelab.tools.data.request import Request
from mlelab.tools.data.roles import names
from mlelab.tools.data.roles.columns import Columns, Roles, fold
from mlelab.tools.data.wording import ask, flags

_ROWS_IN_ORDER = 0.95
"""The share of rows in which a pair of times must be in order. A slip is allowed for,
so that it is named once the question has been answered."""
_OLDEST_AGE = 130


def ask_about_two_times(columns: Columns, request: Request, roles: Roles) -> None:
    """Ask about any second time that the settings leave open."""
    if roles.start:
        return
    time = columns.known_response(roles, "time")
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
    time_is_known = columns.known_response(roles, "time") is not None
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


def refuse_interval_codes(columns: Columns, roles: Roles) -> None:
    """R's `Surv(type="interval")` has an event column that we would misread."""
    if roles.upper and roles.event and {"2", "3"} <= columns.values(roles.event):
        raise DataError(
            f"column '{roles.event}' seems to use R's codes, 2 for left-censored and 3 "
            f"for an interval. Write each failure's limits in the time and in "
            f"'{roles.upper}' instead (0 and the time, if left-censored; twice the "
            "same, if exact; no upper, if still working), and pass --set event=none"
        )
