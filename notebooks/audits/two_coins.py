"""Check tut2's two coins against the results of chapter 13."""

import numpy as np
from numpy.typing import NDArray

from mlelab import Result
from mlelab.tools.audit import Claims

Runs = dict[str, Result]
ROUNDING = 1e-12  # a fall in the log-likelihood that is no larger is not a real one


def check_data(
    claims: Claims, heads: NDArray[np.float64], sequences: list[str]
) -> None:
    counted = [sequence.count("H") for sequence in sequences]
    claims.check("data", ", ".join(sequences), holds=counted == heads.tolist())


def check_ascent(claims: Claims, by_start: Runs, others: Runs) -> None:
    climbs = []
    for run in [*by_start.values(), *others.values()]:
        gains = np.diff(run.history.loglik)
        climbs.append(gains.sum() > 0 and gains.min() > -ROUNDING)
    claims.check("ascent", "never falls", holds=all(climbs))
