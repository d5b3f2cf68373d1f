"""Numbers and lists as they should read in a sentence."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class AtMaximum(list[float]):
    """A start that was given as "mle", and that is named so."""


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPT) if exponent else "1"


def num(value: ArrayLike, digits: int = 4) -> str:
    """One number to `digits` significant digits, without trailing zeros. Whole digits are never dropped."""
    x = float(np.asarray(value).item())
    if not np.isfinite(x):
        return "undefined" if np.isnan(x) else "∞" if x > 0 else "−∞"
    if x and not 1e-4 <= abs(x) < 10 ** min(digits + 5, 9):
        mantissa, exponent = f"{x:.{digits - 1}e}".split("e")
        power = power_of_ten(int(exponent))
        return power if float(mantissa) == 1 else f"{num(float(mantissa), digits)} × {power}"
    words = f"{x:,.0f}" if abs(x) >= 10 ** (digits - 1) else f"{x + 0.0:,.{digits}g}"
    return words.replace("-", "−")


def point(values: ArrayLike, digits: int = 4) -> str:
    """A vector as (a, b), and a single value bare. A word, such as "mle", stands for itself."""
    if isinstance(values, AtMaximum):
        return "the MLE"
    if isinstance(values, str):
        return "the MLE" if values == "mle" else values
    entries = [num(x, digits).replace(",", "") for x in np.ravel(values)]
    shown = entries if len(entries) <= 5 else [*entries[:4], "…"]
    return entries[0] if len(entries) == 1 else f"({', '.join(shown)})"


def share(successes: ArrayLike) -> Any:
    """How often something happened in simulations along the first axis: "94.6% ± 0.4%", or a list of such."""
    happened = np.asarray(successes, dtype=float)
    if happened.ndim > 1:
        return [share(column) for column in happened.T]
    mean, count = (happened.mean(), len(happened)) if happened.size else (0, 1)
    return f"{mean:.1%} ± {np.sqrt(mean * (1 - mean) / count):.1%}"


def average(values: ArrayLike, digits: int = 3) -> str:
    """The mean of some replicates, with its Monte Carlo error: "1.33 ± 0.02"."""
    draws = np.asarray(values, dtype=float)
    error = draws.std(ddof=1) / np.sqrt(len(draws)) if len(draws) > 1 else np.nan
    return (
        f"{num(draws.mean(), digits)} ± {num(error, 1)}" if np.isfinite(error) else num(draws.mean(), digits)
    )


def listing(items: Iterable[object]) -> str:
    """ "a, b and c"."""
    words = [f"{item:,}" if isinstance(item, int | np.integer) else str(item) for item in items]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]])) or "none"
