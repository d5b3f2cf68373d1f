"""From a table's predictor columns to a design matrix with the user's names."""

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array, Mask
from mlelab.foundations.errors import DataError
from mlelab.tools.data.roles.columns import MOST_LEVELS, Columns
from mlelab.tools.data.roles.questions import flags, listed


def design(columns: Columns, predictors: list[str], rows: Mask, intercept: bool | None) -> pd.DataFrame:
    """The predictors in these rows. If `intercept` is None, one is added unless a column of ones is there."""
    notes = columns.sheet.notes
    parts: dict[str, Array] = {}
    for name in predictors:
        if columns.is_text(name):
            parts |= _indicators(columns, name, rows)
        else:
            others = flags(predictors=[other for other in predictors if other != name])
            parts[name] = columns.numbers(name, f"Mend it, or leave the column out with {others}")[rows]
        if name in columns.sheet.yes_words:
            notes.append(f"In '{name}', {columns.sheet.yes_words[name]} counts as 1.")
    if intercept is None:
        intercept = not any((values == 1).all() for values in parts.values())
    subject, names = "predictor is" if len(parts) == 1 else "predictors are", listed(parts, 40) or "none"
    notes.append(f"The {subject} {names}, with {'an' if intercept else 'no'} intercept added.")
    if intercept:
        parts = {"(intercept)" if "intercept" in parts else "intercept": np.ones(rows.sum()), **parts}
    if not parts:
        raise DataError("the model has no predictors and no intercept: set predictors or intercept")
    return pd.DataFrame(parts)


def _indicators(columns: Columns, name: str, rows: Mask) -> dict[str, Array]:
    """One for each level but the first, of those that occur in these rows."""
    levels = columns.levels(name)
    present = np.flatnonzero(np.bincount(levels.codes[rows])) if levels else np.array([])
    if levels is None or len(present) < 2:
        found = f"over {MOST_LEVELS} levels" if levels is None else "only one level"
        raise DataError(
            f"predictors: column '{name}' has {found} of text in the rows used; it needs 2 to {MOST_LEVELS}"
        )
    columns.sheet.notes.append(f"Each level of '{name}' is compared with '{levels.shown[present[0]]}'.")
    if levels.merged:
        columns.sheet.notes.append(
            f"In '{name}', case is ignored, so {listed(levels.merged)} joined levels spelt like them."
        )
    return {f"{name}: {levels.shown[code]}": 1.0 * (levels.codes[rows] == code) for code in present[1:]}
