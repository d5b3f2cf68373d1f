"""The models that can be fitted to a table, and the form of table that each takes."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["binary", "time", "censored", "sample", "count"]
"""What a response is: a yes or a no, a lifetime, a number that may be censored, an
exact number, or a count of successes."""

_EVERY_MODEL = ("response", "counts", "reading")
_REGRESSION = ("predictors", "intercept")
_LIFETIME = ("event", "level", "cutoff", "repair")
_WEIBULL = ("upper", "entry", "trials")


@dataclass(frozen=True)
class Form:
    """A model, as the table's reader needs to know it."""

    name: str
    """As `mlelab fit` spells it."""
    model: str
    """The class in `mlelab.models`."""
    title: str
    kind: Kind
    own_settings: tuple[str, ...] = ()

    @property
    def settings(self) -> tuple[str, ...]:
        """Each KEY that `mlelab fit --set KEY=VALUE` takes for this model."""
        return (*_EVERY_MODEL, *self.own_settings)

    @property
    def regression(self) -> bool:
        return "predictors" in self.settings

    @property
    def censored(self) -> bool:
        return "event" in self.settings

    def title_for(self, file: str) -> str:
        """The heading of the page on this model's fit to a file."""
        return f"{self.title}: {file}"

    def takes(self, setting: str, value: object) -> bool:
        """Whether the model can be fitted with this setting at this value."""
        if setting == "repair" and value == "minimal":
            return "entry" in self.settings  # each row enters at the last repair
        return setting in self.settings


_ALL = [
    Form(
        "logistic",
        "Logistic",
        "Logistic regression",
        "binary",
        (*_REGRESSION, "level", "trials"),
    ),
    Form(
        "exponential",
        "Exponential",
        "Exponential lifetimes",
        "time",
        (*_LIFETIME, "units"),
    ),
    Form("gamma", "Gamma", "Gamma lifetimes", "time", (*_LIFETIME, "units")),
    Form(
        "weibull",
        "Weibull",
        "Weibull lifetimes",
        "time",
        (*_LIFETIME, "units", *_WEIBULL),
    ),
    Form("normal", "Normal", "Normal distribution", "sample"),
    Form(
        "exponential-regression",
        "ExponentialRegression",
        "Exponential regression",
        "time",
        (*_REGRESSION, *_LIFETIME),
    ),
    Form(
        "weibull-regression",
        "WeibullRegression",
        "Weibull regression",
        "time",
        (*_REGRESSION, *_LIFETIME, *_WEIBULL),
    ),
    Form(
        "censored-regression",
        "CensoredRegression",
        "Censored regression",
        "censored",
        (*_REGRESSION, "event", "level", "floor", "sigma"),
    ),
    Form(
        "binomial-mixture",
        "BinomialMixture",
        "Mixture of two binomials",
        "count",
        ("trials",),
    ),
]
FORMS = {form.name: form for form in _ALL}

BEYOND_THE_CHAPTERS = (*_WEIBULL, "repair")
"""The settings for lifetimes that `mlelab fit` has, and the chapters lack. Any chapter
or model of lifetimes still takes each as `none`, which says that it is not needed."""
