"""Maximum-likelihood estimates, computed in ways that can be read.

Build a model from `mlelab.models`, `fit` it, and ask for a `summary`, a
`profile_interval`, a `bootstrap` or the `delta_method`:

>>> import mlelab
>>> model = mlelab.models.Exponential([1, 2, 6, 7])
>>> mlelab.fit(model).estimate.round(6)
array([4.])
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mlelab.compat import former_paths

if TYPE_CHECKING:
    from mlelab import models
    from mlelab.fitting import fit, fit_many
    from mlelab.foundations.errors import DataError
    from mlelab.inference.bootstrap import bootstrap
    from mlelab.inference.derivative_check import check_derivatives
    from mlelab.inference.profile import profile_interval
    from mlelab.inference.summary import delta_method, summary
    from mlelab.inference.wald import louis_information, wald_interval
    from mlelab.solvers.result import Result, Status
    from mlelab.solvers.root import newton_root
    from mlelab.solvers.step_functions import squarem
    from mlelab.solvers.stopping import Stop
    from mlelab.tools.data.reading.reader import read_table

__all__ = [
    "DataError",
    "Result",
    "Status",
    "Stop",
    "bootstrap",
    "check_derivatives",
    "delta_method",
    "fit",
    "fit_many",
    "louis_information",
    "models",
    "newton_root",
    "profile_interval",
    "read_table",
    "squarem",
    "summary",
    "wald_interval",
]

# Each name loads on first use, so that a build with nothing to do never imports SciPy.
_HOMES = {
    "foundations.errors": ["DataError"],
    "tools.data.reading.reader": ["read_table"],
    "fitting": ["fit", "fit_many"],
    "inference.bootstrap": ["bootstrap"],
    "inference.derivative_check": ["check_derivatives"],
    "inference.profile": ["profile_interval"],
    "inference.summary": ["delta_method", "summary"],
    "inference.wald": ["louis_information", "wald_interval"],
    "solvers.step_functions": ["squarem"],
    "solvers.result": ["Result", "Status"],
    "solvers.root": ["newton_root"],
    "solvers.stopping": ["Stop"],
}

former_paths.install()


def __getattr__(name: str) -> Any:
    if name == "models":
        return import_module(".models", __name__)
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{home}", __name__), name)
    raise AttributeError(f"module 'mlelab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
