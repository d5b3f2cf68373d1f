"""Format a table's cells so that digits line up."""

import re
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from mlelab.tools.common.escaping import plain

Formats = Mapping[str, str] | str
"""A format spec such as ".2f" for every column of decimals, or specs by column name."""

_WHOLE = ",d"
_TOO_LONG = 1e15  # from here on, a fixed format prints digits that a float lacks
_NUMBER_AS_TEXT = re.compile(r"[-−<]?[\d.,]+%?|–")


def describe(table: pd.DataFrame, formats: Formats) -> dict[str, Any]:
    """The header, the cells as shown, the values behind them, and what is numeric."""
    if not formats and {"estimate", "standard error"} <= set(table.columns):
        formats = _format_for_estimates(table["standard error"])
    shown = []
    exported = []
    numeric = []
    for name, column in table.items():
        values = [None if pd.isna(value) else value for value in column.tolist()]
        numbers = [value for value in values if _is_number(value)]
        spec = _chosen_format(name, numbers, formats)
        cells = [_as_text(value, spec) for value in values]
        reads_as_numbers = all(_NUMBER_AS_TEXT.fullmatch(cell) for cell in cells)
        if reads_as_numbers:
            cells = [cell.replace("-", "−") for cell in cells]
        shown.append(cells)
        exported.append([_as_json(value) for value in values])
        numeric.append(bool(numbers) or reads_as_numbers)
    return {
        "header": [str(name) for name in table.columns],
        "rows": [list(row) for row in zip(*shown)],
        "values": [list(row) for row in zip(*exported)],
        "numeric": numeric,
    }


def as_markdown(table: Mapping[str, Any]) -> str:
    """A table from `describe`, for JupyterLab."""
    alignments = ["--:" if numeric else ":--" for numeric in table["numeric"]]
    lines = [_line(table["header"]), f"|{'|'.join(alignments)}|"]
    lines += [_line(row) for row in table["rows"]]
    return "\n".join(lines)


def _line(cells: list[str]) -> str:
    return f"| {' | '.join(map(plain, cells))} |"


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _chosen_format(name: str, numbers: list[Any], formats: Formats) -> str:
    natural = _format_for(numbers)
    if not isinstance(formats, str):
        return formats.get(name, natural)
    return natural if natural == _WHOLE else formats


def _format_for(values: list[Any]) -> str:
    """One format for a column: four digits for its smallest entry, if there is room."""
    if all(isinstance(value, Integral) for value in values):
        return _WHOLE
    sizes = [abs(value) for value in values if value and np.isfinite(value)]
    exponents = np.log10(sizes or [1])
    if exponents.min() < -4 or exponents.max() >= 9 or np.ptp(exponents) > 6:
        return ".3e"
    decimals = max(0, 3 - int(np.floor(exponents.min())))
    return f",.{decimals}f"


def _format_for_estimates(standard_errors: pd.Series) -> str:
    """One format for a whole table, so that an interval's ends share their digits."""
    errors = standard_errors.dropna().tolist() or [0.1]
    alike = min(errors) > max(errors) / 2000
    return _format_for(errors) if alike and min(errors) > 1e-4 else "#.6g"


def _as_text(value: Any, spec: str) -> str:
    if value is None:
        return "–"
    if not _is_number(value):
        return str(value)
    text = format(value, ".3e" if abs(value) >= _TOO_LONG else spec)
    text = re.sub(r"^-(?=[0.]*$)", "", text)  # a value that rounds to 0 has no sign
    return text.removesuffix(".").replace("-", "−").replace("inf", "∞")


def _as_json(value: Any) -> Any:
    if value is None or (_is_number(value) and np.isfinite(value)):
        return value
    return str(value)
