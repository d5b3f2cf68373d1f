"""Where models meet solvers: choose a method, run it, and judge where it ended."""

from mlelab.fitting.runs import fit, fit_many, refit

__all__ = ["fit", "fit_many", "refit"]
