"""Check chapter 10's estimate against the formula. Lab11 prints none of its own."""

import numpy as np
from numpy.typing import NDArray

from mlelab import Result
from mlelab.present import vector
from mlelab.tools.audit import Claims


def check_estimate(claims: Claims, x: NDArray[np.float64], main: Result) -> None:
    is_right = np.allclose(main.estimate, [x.mean(), x.var()])
    claims.check("estimate", vector(main.estimate, 6), holds=is_right)
