"""Ask about a table of lifetimes whose rows count units.

An inspection table counts those that had failed by each inspection. A life table counts
those that failed, and those that were censored, at each time.
"""

from mlelab.foundations.errors import DataError
from mlelab.tools.data.request import Request
from mlelab.tools.data.roles import evidence, names, repairs
from mlelab.tools.data.roles.columns import Columns, Roles, fold
from mlelab.tools.data.wording import Answer, ask, flags

_MOST_ANSWERS = 4
_GREATEST_CODE = 4
"""A column that codes how each row ended seldom goes higher."""
_ROW_FOR_EACH_INTERVAL = (
    "If the same units were followed from row to row, write rows headed time, upper "
    "and count: one for those that failed between each two times, and one with no "
    "upper for those that were last seen working at each time."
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


def claim_failures(columns: Columns, request: Request, roles: Roles) -> None:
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
    return names.says(bare, names.FAILING | names.DAMAGED) or names.says_successes(name)


def _possible_failures(
    columns: Columns, roles: Roles, trials: str | int | None
) -> list[str]:
    """The free columns, other than the time, that could be counts among the trials."""
    most = columns.counts(trials) if isinstance(trials, str) else trials
    time = columns.known_response(roles, "time")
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
        if name == failed or not columns.is_whole(name):
            continue
        if evidence.could_be_among(columns, failed, columns.table[name]):
            found.append(name)
    named = [name for name in found if names.mentions(name, vocabulary)]
    if named or len(columns.table.columns) > 3:
        return named
    # Beside only the time and the failures, it may be named for the units: `wheels`.
    otherwise_meant = names.TIME | names.COVARIATE | names.SURVIVING | {"t", "ok"}
    return [name for name in found if not names.mentions(name, otherwise_meant)]


def _inspection_answers(
    columns: Columns, request: Request, failed: str
) -> list[Answer]:
    answers = []
    for total in _totals(columns, failed)[:_MOST_ANSWERS]:
        if "risk" in names.words(total):
            continue  # those are the same units, row after row
        when = (
            f"if each row inspects '{total}' different units, of which '{failed}' had "
            "failed by then"
        )
        answers.append((request.way_to(trials=total, event=failed), when))
    return answers


def ask_about_counts(columns: Columns, request: Request, roles: Roles) -> None:
    """Ask about a column that seems to count failures, where a row is taken as one."""
    if not (request.is_unset("level") and request.is_unset("trials")):
        return
    if roles.event:
        suspects = [roles.event] if _counts_failures(columns, roles.event) else []
    elif request.is_unset("event"):
        suspects = _unclaimed_counts_of_failures(columns, roles)
    else:
        return
    if not suspects:
        if not roles.event:
            _doubt_unnamed_counts(columns, roles)
        return
    failed = suspects[0]
    if not (roles.event or request.offers("trials", "none")):
        roles.doubts.append(
            f"Each row is taken as one unit. If '{failed}' counts the failures among "
            "several, use `mlelab fit`."
        )
        return

    has_total = any(_totals(columns, name) for name in suspects)
    answers: list[Answer] = []
    if not roles.upper:
        for name in suspects[:_MOST_ANSWERS]:
            answers += _inspection_answers(columns, request, name)
    if not (roles.upper or has_total):
        when = "if each row inspects that many different units; or add a column of them"
        answers.append((request.way_to(event=failed, trials="NUMBER"), when))
    if request.offers("counts") and not (roles.counts or has_total):
        when = "if each row stands for that many units, and there are no others"
        answers.append((flags(counts=failed, event="none"), when))
    if not roles.upper:
        answers.append((_ROW_FOR_EACH_INTERVAL, ""))
    if not roles.event:
        answers.append((flags(trials="none"), "if each row is one unit"))
    elif columns.table[failed].max() <= _GREATEST_CODE:
        answers += columns.level_answers(failed, "observed, and each row is one unit")
    else:
        answers.append((flags(event="none"), "if each row is one unit, which failed"))
    ask(f"does column '{failed}' count the units that failed?", answers)


def _unclaimed_counts_of_failures(columns: Columns, roles: Roles) -> list[str]:
    """In a table with no event column, the columns that may count failures."""
    time = columns.known_response(roles, "time")
    others = [name for name in columns.free if name != time]
    named = [name for name in others if _counts_failures(columns, name)]
    # Beside many other columns, `failures` is more likely a predictor.
    named = [name for name in named if _totals(columns, name) or len(others) <= 2]
    inspected = _inspected(columns)
    if named or not inspected:
        return named
    return _possible_failures(columns, roles, inspected[0])


def _doubt_unnamed_counts(columns: Columns, roles: Roles) -> None:
    """Whatever their names, a time and two nested counts may be an inspection table."""
    time = columns.known_response(roles, "time")
    others = [name for name in columns.free if name != time]
    if not time or len(others) != 2 or not columns.table[time].is_unique:
        return
    for failed in others:
        totals = [name for name in _totals(columns, failed) if name != time]
        if totals and evidence.could_count(columns, failed):
            roles.doubts.append(
                f"Each row is taken as one failure. If '{failed}' counts the units "
                f"that had failed out of '{totals[0]}', use `mlelab fit weibull` "
                f"with {flags(trials=totals[0], event=failed)}."
            )
            return
