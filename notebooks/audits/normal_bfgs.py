"""Check chapter 8's estimates against the formula. Lab11 prints none of its own."""

import numpy as np
from numpy.typing import NDArray

from mlelab import Result
from mlelab.present import vector
from mlelab.tools.audit import Claims

Array = NDArray[np.float64]


def check_estimate(
    claims: Claims, x: Array, scipy_estimate: Array, main: Result
) -> None:
    exact = [x.mean(), x.var()]
    both_right = np.allclose([scipy_estimate, main.estimate], exact)
    claims.check("estimate", vector(scipy_estimate, 6), holds=both_right)
