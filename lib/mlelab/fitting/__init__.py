"""Where models meet solvers: choose a method, run it, and judge where it ended.

`runs` has `fit` itself. It hands a textbook method to `textbook`, and the default
method to the solvers directly or, for a model that may be ill-behaved, to `search`.
"""

from mlelab.fitting.runs import fit, fit_many, refit

__all__ = ["fit", "fit_many", "refit"]
