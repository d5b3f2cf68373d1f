"""What a column's name, or the words in its cells, say of the part that it plays."""

import re

Vocabulary = frozenset[str]


def _vocabulary(text: str) -> Vocabulary:
    return frozenset(text.split())


# Names that settle a role without a question, in order of precedence.
_UNITS_OF_TIME = ("weeks", "days", "months", "hours", "years")
_OUTCOMES = ("y", "response", "outcome")
_DEATHS = ("failed", "failure", "dead", "death", "died")
RESPONSES = {
    "binary": _OUTCOMES,
    "time": (
        *("time", "times", "lifetime"),
        *_UNITS_OF_TIME,
        *("duration", "futime", "t", "y"),
    ),
    "censored": _OUTCOMES,
    "sample": ("x", "value", "y"),
    "count": ("heads", "successes"),
}
EVENTS = ("event", "status", "observed", "delta", *_DEATHS, "fustat")
CENSORING = ("censored", "censor", "cens")
TOSSES = ("tosses", "trials", "n", "size")
LABELS = ("id", "row", "rownames", "index", "obs", "subject", "patient", "unit")

# Words of which telling names are made.
TIME = _vocabulary(
    "time times lifetime life duration survival survtime week weeks days hours hrs "
    "months cycles ttf"
)
SURVIVING = _vocabulary(
    "censored censor censors censoring cens suspended suspension suspensions withdrawn "
    "alive survived running working"
)
FAILING = _vocabulary(
    "event events fail failed failure failures dead death deaths died deceased relapse "
    "relapsed recurrence recurred progression progressed arrest arrested churn churned "
    "broken uncensored observed"
)
EVENT = SURVIVING | FAILING | {*EVENTS, "outcome"}
COUNT = _vocabulary(
    "count counts cnt freq frequency frequencies qty quantity n multiplicity"
)
MAYBE_COUNT = COUNT | _vocabulary(
    "number num units cases weight weights wt w total patients people replicates"
)
INSPECTED = _vocabulary("inspected tested examined checked sampled screened")
DAMAGED = _vocabulary(
    "cracked cracks leaking corroded worn faulty damaged burst spoiled infected "
    "diseased tumors tumours"
)
TRIALS = _vocabulary("trials total n size tosses flips exposed tested attempts m")
SUCCESSES = _vocabulary(
    "successes success heads killed dead deaths died events cases positive responders "
    "responded affected germinated admitted failures failed defective yes hits r k y"
)
COVARIATE = _vocabulary(
    "sex gender male female age arm group grp treat treated treatment trt rx drug dose "
    "smoker race site batch"
)
IDENTIFIER = _vocabulary("id identifier individual no obs serial ticket code unnamed")
UNIT = _vocabulary(
    "id serial sn subject patient person individual unit system machine engine vehicle "
    "device asset equipment component pump"
)
"""Things that can fail, and so may have several rows."""

# For a pair of dates.
START = _vocabulary(
    "start started begin entry entered enrolled install installed installation "
    "admission from in on"
)
END = _vocabulary(
    "end ended stop exit finish removed removal discharge failure failed last to out "
    "off"
)

# For a pair of ages: the two ends of an observation, or the two limits on a failure.
ENTRY = _vocabulary(
    "entry enter entered start tstart begin enrolment enrollment truncation trunc 0"
)
EXIT = _vocabulary("exit stop tstop end finish 1")
LOWER = _vocabulary("lower left low lo lb l from min good ok 1")
UPPER = _vocabulary("upper right high hi ub u r to max bad found 2")
_ABOUT_AGES = TIME | _vocabulary(
    "age t year years month day hour km miles bound limit interval last first seen"
)

_FILLER = _vocabulary(
    "of in is was has to at per flag indicator ind code type right vital os pfs "
    "occurred state follow up number num no unit units item items row rows obs "
    "observations case cases people patients subjects"
)


def words(name: str) -> list[str]:
    """The words of a name: `nUnits`, `n_units` and `N. units` all give n and units."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", name)
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def mentions(name: str, vocabulary: Vocabulary) -> bool:
    return not vocabulary.isdisjoint(words(name))


def says(name: str, vocabulary: Vocabulary) -> bool:
    """Whether the name says this and nothing else.

    `unit count` says COUNT, but `platelet count` only mentions it.
    """
    return mentions(name, vocabulary) and set(words(name)) <= vocabulary | _FILLER


def says_age(name: str, vocabulary: Vocabulary) -> bool:
    """`says`, allowing for words about time, as in `age at entry` and `upper_days`."""
    if all(word.isdigit() for word in words(name)):
        return False
    return mentions(name, vocabulary) and says(name, vocabulary | _ABOUT_AGES)


def says_count(name: str) -> bool:
    """Whether the name is that of a count.

    `number of units` is one, but `number` alone is as often a predictor or a label.
    """
    parts = words(name)
    numbered = len(parts) > 1 and parts[0] in ("number", "num", "no")
    return says(name, COUNT) or (numbered and set(parts) <= _FILLER)


def says_successes(name: str) -> bool:
    """Whether the name is one such as `killed` or `n_failed`."""
    return says(name, SUCCESSES | {"n"}) and mentions(name, SUCCESSES)


def are_event_codes(levels: set[str]) -> bool:
    """Whether these look like dead and alive, or failed and suspended."""
    initials = ({"f", "s"}, {"f", "c"}, {"a", "d"})
    return bool(levels & (SURVIVING | FAILING)) or levels in initials
