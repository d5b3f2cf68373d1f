"""Check lab11's section 2, and tut2's slides on Newton's method, against chapter 9."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from mlelab.present import num
from mlelab.tools.audit import Claims

Array = NDArray[np.float64]
RootFinder = Callable[..., Array]

ROOT = np.log(5)
LAB11_TOLERANCE = 1e-7
ROUNDING = 1e-13  # a smaller error is mostly that of the arithmetic


def check_tangents(claims: Claims, guesses: Array) -> None:
    end = guesses[-1]
    claims.check("tangents", num(end, 7), holds=abs(end - ROOT) < LAB11_TOLERANCE)


def check_move_over_error(claims: Claims, guesses: Array) -> None:
    errors = np.abs(guesses[:-1] - ROOT)
    moves = np.abs(np.diff(guesses))
    measurable = errors > ROUNDING
    ratio = moves[measurable][-1] / errors[measurable][-1]
    claims.check("ratio", ratio, holds=abs(ratio - 1) < 1e-3)


def check_maximum(claims: Claims, climb: Array) -> None:
    end = climb[-1]
    claims.check("maximum", end, holds=abs(end) < LAB11_TOLERANCE)


def _gain_on_parabola(find_root: RootFinder, a: float) -> float:
    """How much f(x) = a x² rises from x = 1 to the root of f′ that is found."""
    end = find_root(lambda x: 2 * a * x, lambda x: 2 * a, 1.0)[-1]
    return float(a * end**2 - a)


def check_convex(claims: Claims, find_root: RootFinder) -> None:
    on_convex = _gain_on_parabola(find_root, 1)
    on_concave = _gain_on_parabola(find_root, -1)
    claims.check("convex", "concave", holds=on_convex < 0 < on_concave)
    claims.correction(
        "tut2-convex",
        "Maximising needs a concave function, not a convex one",
        f"""Tut2 gives a convex $f$ as a case in which maximising $f$ is the same as
        solving $f' = 0$. For a convex function that root is the *minimum*. We ran
        Newton's method from $x = 1$ on two parabolas. On the convex $x^2$ it lowers $f$
        by {num(-on_convex)}, and on the concave $-x^2$ it raises $f$ by
        {num(on_concave)}. Tut2's formulas are not affected.""",
    )
