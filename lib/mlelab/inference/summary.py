"""A fit as a table."""

from typing import TYPE_CHECKING

import numpy as np
from scipy.special import ndtr

from mlelab.inference.wald import wald_limits, warn_unless_near
from mlelab.solvers.result import Result

if TYPE_CHECKING:
    import pandas as pd


def summary(result: Result, level: float = 0.95) -> "pd.DataFrame":
    """A row for each parameter: its estimate, standard error and Wald interval.

    Coefficients also get z and the two-sided p for a true value of 0. For a shape or a scale, 0 is no
    hypothesis worth testing, so those cells are NaN.
    """
    import pandas as pd  # fitting alone never needs it

    lower, upper = wald_limits(result, level).T
    warn_unless_near(result)
    with np.errstate(divide="ignore", invalid="ignore"):
        z = np.where(np.isin(np.arange(len(lower)), result.coefficients), result.estimate / result.se, np.nan)
    columns = {"estimate": result.estimate, "standard error": result.se, "lower": lower, "upper": upper}
    return pd.DataFrame(
        columns | {"z": z, "p": 2 * ndtr(-np.abs(z))}, index=pd.Index(result.names, name="parameter")
    )
