"""Search for a direction along which a regression's log-likelihood never stops rising.

Each row asks something of such a direction d: that a'd >= 0, for a vector a made from
the row. If some d satisfies every row, and one row strictly, the estimates escape to
infinity along it and no MLE exists. That is a linear programme (Konis, 2007, "Linear
programming algorithms for detecting separated data in binary logistic regression
models").
"""

import numpy as np

from mlelab.foundations.arrays import Array, norm

_ROWS_AT_ONCE = 500
# Each of these is a margin a'd, where a has length 1 and no entry of d is beyond 1.
_VIOLATED = -1e-11  # more than the rounding of a'd
_SOLVER_TOLERANCE = 1e-10  # the least that HiGHS, SciPy's solver, allows
_SATISFIED = -1e-9  # ten times that, since the solver may use it all
_STRICT = 1e-8  # and ten times more, so that no tolerance can account for it


def escaping_columns(
    constraints: Array, matrix: Array, spare: int | None
) -> list[int] | None:
    """A minimal set of columns that such a direction needs; None if there is none.

    Parameters
    ----------
    constraints : array
        One vector a in each row, in standardised coordinates u.
    matrix : array
        The coefficients are `matrix` u.
    spare : int or None
        The intercept, which is left out of the answer unless nothing else is needed.
    """
    lengths = np.maximum(norm(constraints), np.finfo(float).tiny)
    constraints = constraints / lengths[:, None]
    # Asking that row j of this times d be 0 holds coefficient j still.
    holds = matrix / norm(matrix)[:, None]
    if not _escapes(constraints, holds[:0]):
        return None
    candidates = [j for j in range(len(matrix)) if j != spare]
    held: list[int] = []
    for j in reversed(candidates):
        if _escapes(constraints, holds[[*held, j]]):
            held.append(j)
    needed = [j for j in candidates if j not in held]
    return needed or [spare or 0]


def _escapes(constraints: Array, holds: Array) -> bool:
    """Whether there is such a direction, at right angles to each row of `holds`.

    Few rows decide the answer. So solve for a sample of them, add the rows that the
    solution violates most, and repeat.
    """
    from scipy.optimize import linprog  # slow to import, and seldom needed

    total_margin = constraints.sum(axis=0)
    used = np.zeros(len(constraints), dtype=bool)
    used[:: 1 + len(constraints) // _ROWS_AT_ONCE] = True
    while True:
        solution = linprog(
            -total_margin,
            A_ub=-constraints[used],
            b_ub=np.zeros(used.sum()),
            A_eq=holds,
            b_eq=np.zeros(len(holds)),
            bounds=(-1, 1),
            options={"primal_feasibility_tolerance": _SOLVER_TOLERANCE},
        )
        if not solution.success:
            return False
        margin = constraints @ solution.x
        violated = np.flatnonzero((margin < _VIOLATED) & ~used)
        if not violated.size:
            return bool(margin.max() > _STRICT and margin.min() > _SATISFIED)
        worst_first = violated[np.argsort(margin[violated])]
        used[worst_first[:_ROWS_AT_ONCE]] = True
