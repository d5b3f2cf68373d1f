"""Numbers and lists as they should read in a sentence."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LONGEST_VECTOR = 5


def power_of_ten(exponent: int) -> str:
    if exponent == 0:
        return "1"
    return "10" + str(exponent).translate(_SUPERSCRIPT)


def num(value: ArrayLike, digits: int = 4) -> str:
    """Write one number for a sentence.

    Parameters
    ----------
    value : float
        The number. A very large or very small one gets a power of ten.
    digits : int
        Significant digits. Trailing zeros are dropped, but whole digits never are.

    Returns
    -------
    str

    Examples
    --------
    >>> num(-0.791123803, 3), num(24208, 2), num(3.2e-9)
    ('−0.791', '24,208', '3.2 × 10⁻⁹')
    """
    x = float(np.asarray(value).item())
    if np.isnan(x):
        return "undefined"
    if np.isinf(x):
        return "∞" if x > 0 else "−∞"
    too_large = 10 ** min(digits + 5, 9)
    if x != 0 and not 1e-4 <= abs(x) < too_large:
        return _with_exponent(x, digits)
    if abs(x) >= 10 ** (digits - 1):
        return f"{x:,.0f}".replace("-", "−")
    unsigned_zero = x + 0.0  # −0.0 + 0.0 is 0.0
    return f"{unsigned_zero:,.{digits}g}".replace("-", "−")


def _with_exponent(x: float, digits: int) -> str:
    mantissa, exponent = f"{x:.{digits - 1}e}".split("e")
    power = power_of_ten(int(exponent))
    if float(mantissa) == 1:
        return power
    return f"{num(float(mantissa), digits)} × {power}"


def vector(values: ArrayLike, digits: int = 4) -> str:
    """Write a vector, such as a start or an estimate, for a sentence or a label.

    Parameters
    ----------
    values : array_like or str
        The entries. A single number is written bare, and "mle" as "the MLE".
    digits : int
        Significant digits of each entry.

    Returns
    -------
    str

    Examples
    --------
    >>> vector([-0.791123803, 1.822524104], 3), vector(0.5), vector("mle")
    ('(−0.791, 1.82)', '0.5', 'the MLE')
    """
    if isinstance(values, str):
        return "the MLE" if values == "mle" else values
    # Commas part the entries, so they cannot mark thousands too.
    entries = [num(x, digits).replace(",", "") for x in np.ravel(values)]
    if len(entries) == 1:
        return entries[0]
    if len(entries) > _LONGEST_VECTOR:
        entries = [*entries[: _LONGEST_VECTOR - 1], "…"]
    return f"({', '.join(entries)})"


def share(successes: ArrayLike) -> Any:
    """Say how often something happened in a simulation, with its Monte Carlo error.

    Parameters
    ----------
    successes : array_like of bool
        One entry, or one row, for each replicate.

    Returns
    -------
    str or list of str
        One text for each column, if there are columns.

    Examples
    --------
    >>> share([True] * 90 + [False] * 10)
    '90.0% ± 3.0%'
    """
    happened = np.asarray(successes, dtype=float)
    if happened.ndim > 1:
        return [share(column) for column in happened.T]
    replicates = max(len(happened), 1)
    mean = happened.sum() / replicates
    error = np.sqrt(mean * (1 - mean) / replicates)
    return f"{mean:.1%} ± {error:.1%}"


def average(values: ArrayLike, digits: int = 3) -> str:
    """Give the mean of some replicates, with its Monte Carlo error.

    Parameters
    ----------
    values : array_like
        One number for each replicate.
    digits : int
        Significant digits of the mean.

    Returns
    -------
    str

    Examples
    --------
    >>> average([1.2, 1.3, 1.5])
    '1.33 ± 0.09'
    """
    draws = np.asarray(values, dtype=float)
    mean = num(draws.mean(), digits)
    if len(draws) < 2 or not np.isfinite(draws).all():
        return mean
    error = draws.std(ddof=1) / np.sqrt(len(draws))
    return f"{mean} ± {num(error, 1)}"


def listing(items: Iterable[object]) -> str:
    """Join some things as a sentence would.

    Parameters
    ----------
    items : iterable
        Words or whole numbers.

    Returns
    -------
    str

    Examples
    --------
    >>> listing([4, 13, 1200])
    '4, 13 and 1,200'
    """
    words = []
    for item in items:
        words.append(f"{item:,}" if isinstance(item, int | np.integer) else str(item))
    if not words:
        return "none"
    if len(words) == 1:
        return words[0]
    return f"{', '.join(words[:-1])} and {words[-1]}"


def tidy(markdown: str) -> str:
    """Undo the indentation and line breaks of a string in code, and set minus signs."""
    text = re.sub(r"(?m)^ +| +$", "", markdown.strip())
    # Join the lines of a paragraph, or a number that begins one would start a list.
    text = re.sub(r"(?<=\S)\n(?![\n|]|- )", " ", text)
    return re.sub(r"(?<=[\s(])-(?=\d)", "−", text)
