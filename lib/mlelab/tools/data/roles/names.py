"""What a column's name, or the words in its cells, say of the part that it plays."""

import re


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_UNITS = ("weeks", "days", "months", "hours", "years")

# Names that settle a role without a question, in order of precedence.
RESPONSES = {
    "binary": ("y", "response", "outcome"),
    "time": ("time", "times", "lifetime", *_UNITS, "duration", "futime", "t", "y"),
    "censored": ("y", "response", "outcome"),
    "sample": ("x", "value", "y"),
    "count": ("heads", "successes"),
}
EVENTS = ("event", "status", "observed", "delta", "failed", "failure", "dead", "death", "died", "fustat")
CENSORING = ("censored", "censor", "cens")
TOSSES = ("tosses", "trials", "n", "size")
LABELS = ("id", "row", "rownames", "index", "obs", "subject", "patient", "unit")

# Words of which telling names are made.
TIME = _set("time times lifetime life duration survival survtime week weeks days hours hrs months cycles ttf")
SURVIVING = _set(
    "censored censor censors censoring cens suspended suspension suspensions withdrawn "
    "alive survived running working"
)
FAILING = _set(
    "event events fail failed failure failures dead death deaths died deceased relapse relapsed "
    "recurrence recurred progression progressed arrest arrested churn churned broken uncensored observed"
)
EVENT = SURVIVING | FAILING | {*EVENTS, "outcome"}
COUNT = _set("count counts cnt freq frequency frequencies qty quantity n multiplicity")
MAYBE_COUNT = COUNT | _set("number num units cases weight weights wt w total patients people replicates")
TRIALS = _set("trials total n size tosses flips exposed tested attempts m")
SUCCESSES = _set(
    "successes success heads killed dead deaths died events cases positive responders responded affected "
    "germinated admitted failures failed defective yes hits r k y"
)
COVARIATE = _set(
    "sex gender male female age arm group grp treat treated treatment trt rx drug dose smoker race site batch"
)
IDENTIFIER = _set("id identifier individual no obs serial ticket code unnamed")
ENTRY = _set("entry enter start tstart")
START = _set("start started begin entry entered enrolled install installed installation admission from in on")
END = _set("end ended stop exit finish removed removal discharge failure failed last to out off")
_FILLER = _set(
    "of in is was has to at per flag indicator ind code type right vital os pfs occurred state follow up "
    "number num no unit units item items row rows obs observations case cases people patients subjects"
)


def words(name: str) -> list[str]:
    """`nUnits`, `n_units` and `N. units` are all "n" and "units"."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub("(?<=[a-z])(?=[A-Z])", " ", name).casefold())


def mentions(name: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(words(name))


def says(name: str, vocabulary: frozenset[str]) -> bool:
    """Whether the name says this and nothing else: `unit count` does, but `platelet count` does not."""
    return mentions(name, vocabulary) and set(words(name)) <= vocabulary | _FILLER


def says_count(name: str) -> bool:
    """`number` alone is as often a predictor or a serial number, but `number of units` is a count."""
    parts = words(name)
    numbered = len(parts) > 1 and parts[0] in ("number", "num", "no")
    return says(name, COUNT) or (numbered and set(parts) <= _FILLER)


def are_event_codes(levels: set[str]) -> bool:
    return bool(levels & (SURVIVING | FAILING)) or levels in ({"f", "s"}, {"f", "c"}, {"a", "d"})
