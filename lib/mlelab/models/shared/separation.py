"""Search for a direction along which a regression's log-likelihood never stops rising.

Each row asks something of such a direction d: that a'd >= 0, for a vector a made from the row. If some
d satisfies every row, and one row strictly, no MLE exists. That is a linear programme.
"""

import numpy as np

from mlelab.foundations.arrays import Array, norm

_ROWS_AT_ONCE = 500
_ROUNDING = 1e-11


def escaping_columns(constraints: Array, matrix: Array, spare: int | None) -> list[int] | None:
    """A minimal set of columns that such a direction needs, or None if there is no such direction.

    `constraints` has one vector a in each row, in coordinates u for which the coefficients are `matrix` u.
    The column `spare`, the intercept, is left out of the answer unless it is the only one needed.
    """
    constraints = constraints / np.maximum(norm(constraints), np.finfo(float).tiny)[:, None]
    pins = matrix / norm(matrix)[:, None]
    if not _escapes(constraints, pins[[]]):
        return None
    others = [j for j in range(len(matrix)) if j != spare]
    pinned: list[int] = []
    for j in reversed(others):
        if _escapes(constraints, pins[[*pinned, j]]):
            pinned.append(j)
    return [j for j in others if j not in pinned] or [spare or 0]


def _escapes(constraints: Array, pins: Array) -> bool:
    """Solve on a few rows, add those that the answer violates, and repeat."""
    from scipy.optimize import (
        linprog,  # slow to import, and healthy data never get here
    )

    gain = constraints.sum(axis=0)
    used = np.zeros(len(constraints), dtype=bool)
    used[:: 1 + len(constraints) // _ROWS_AT_ONCE] = True
    while True:
        solution = linprog(
            -gain,
            A_ub=-constraints[used],
            b_ub=np.zeros(used.sum()),
            A_eq=pins,
            b_eq=np.zeros(len(pins)),
            bounds=(-1, 1),
            options={"primal_feasibility_tolerance": 1e-10},
        )
        if not solution.success:
            return False
        margin = constraints @ solution.x
        violated = np.flatnonzero((margin < -_ROUNDING) & ~used)
        if not violated.size:
            return bool(margin.max() > 1e-8 and margin.min() > -100 * _ROUNDING)
        used[violated[np.argsort(margin[violated])[:_ROWS_AT_ONCE]]] = True
