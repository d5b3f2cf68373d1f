"""Format a table's cells so that digits line up."""

import re
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from mlelab.tools.common.escaping import plain


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _typeset(number: str) -> str:
    return re.sub(r"^-(?=[0.]*$)|\.$", "", number).replace("-", "−").replace("inf", "∞")


def _format_for(values: list[Any]) -> str:
    """One format for a whole column: four digits for its smallest entry, if the largest leaves room."""
    if all(isinstance(value, Integral) for value in values):
        return ",d"
    sizes = np.log10([abs(value) for value in values if value and np.isfinite(value)] or [1])
    if sizes.min() < -4 or sizes.max() >= 9 or np.ptp(sizes) > 6:
        return ".3e"
    return f",.{max(0, 3 - int(np.floor(sizes.min())))}f"


def describe(table: pd.DataFrame, formats: Mapping[str, str] | str) -> dict[str, Any]:
    """The header, the cells as shown, the values behind them, and which columns are numbers."""
    shown, raw, numeric = [], [], []
    if not formats and {"estimate", "standard error"} <= set(
        table.columns
    ):  # an interval's ends share their digits
        errors = table["standard error"].dropna().tolist() or [0.1]
        formats = _format_for(errors) if 1e-4 < min(errors) > max(errors) / 2000 else "#.6g"
    for position, name in enumerate(table.columns):
        values = [None if pd.isna(value) else value for value in table.iloc[:, position].tolist()]
        numbers = [value for value in values if _is_number(value)]
        spec = _format_for(numbers)
        spec = (formats if spec != ",d" else spec) if isinstance(formats, str) else formats.get(name, spec)
        shown.append(
            [_typeset(format(x, spec)) if _is_number(x) else "–" if x is None else str(x) for x in values]
        )
        raw.append([x if x is None or (_is_number(x) and np.isfinite(x)) else str(x) for x in values])
        printed = all(
            re.fullmatch(r"[-−<]?[\d.,]+|–", cell) for cell in shown[-1]
        )  # numbers that arrive as text
        shown[-1] = [cell.replace("-", "−") for cell in shown[-1]] if printed else shown[-1]
        numeric.append(bool(numbers) or printed)
    return {
        "header": [str(name) for name in table.columns],
        "rows": [list(row) for row in zip(*shown)],
        "values": [list(row) for row in zip(*raw)],
        "numeric": numeric,
    }


def as_markdown(table: Mapping[str, Any]) -> str:
    header, *rows = ("| " + " | ".join(map(plain, row)) + " |" for row in [table["header"], *table["rows"]])
    return "\n".join(
        [header, "|" + "|".join("--:" if right else ":--" for right in table["numeric"]) + "|", *rows]
    )
