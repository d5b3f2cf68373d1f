"""The library's error, and its way to warn."""

import inspect
import warnings


class DataError(ValueError):
    """The data are invalid, or have no maximum-likelihood estimate.

    The message names the row or column at fault, and what to try.

    Examples
    --------
    >>> from mlelab import DataError, fit, models
    >>> try:
    ...     fit(models.Exponential([3, 5, 8], event=[0, 0, 0]))
    ... except DataError as error:
    ...     print(str(error)[:36])
    no MLE exists: all rows are censored
    """


def warn(message: str) -> None:
    """Give a `UserWarning` that points at the user's own line, however deep we are."""
    level = 1
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("mlelab."):
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)
