"""From a table's predictor columns to a design matrix with the user's names."""

import numpy as np
import pandas as pd

from mlelab.foundations.arrays import Array, Index, Mask
from mlelab.foundations.errors import DataError
from mlelab.tools.data.roles.columns import MOST_LEVELS, Columns, Levels, Roles
from mlelab.tools.data.wording import counted, flags, listed

# A level is rare if it has fewer observations than this, and less than this share.
_FEW_OBSERVATIONS = 5
_SMALL_SHARE = 0.02


def design_matrix(
    columns: Columns,
    roles: Roles,
    rows: Mask,
    observations: Array,
    intercept: bool | None,
) -> tuple[pd.DataFrame, dict[str, list[str]]]:
    """The predictors in these rows, and which of its columns each predictor became.

    `observations` is how many each row of the table stands for. If `intercept` is
    None, one is added unless a column of ones is there.
    """
    notes = columns.sheet.notes
    matrix: dict[str, Array] = {}
    made_from = {}
    for name in roles.predictors:
        if columns.is_text(name):
            made = _indicators(columns, roles, name, rows, observations)
        else:
            made = {name: _amounts(columns, roles, name)[rows]}
        matrix |= made
        made_from[name] = list(made)
        if name in columns.sheet.yes_words:
            notes.append(f"In '{name}', {columns.sheet.yes_words[name]} counts as 1.")
    if intercept is None:
        intercept = not any((values == 1).all() for values in matrix.values())
    subject = "The predictor is" if len(matrix) == 1 else "The predictors are"
    added = "an intercept" if intercept else "no intercept"
    if matrix:
        notes.append(f"{subject} {listed(matrix, 40)}, with {added} added.")
    else:
        notes.append("There are no predictors, but only an intercept.")
    if intercept:
        name = "(intercept)" if "intercept" in matrix else "intercept"
        matrix = {name: np.ones(rows.sum()), **matrix}
    if not matrix:
        raise DataError(
            "the model has no predictors and no intercept: set predictors or intercept"
        )
    return pd.DataFrame(matrix), made_from


def _amounts(columns: Columns, roles: Roles, name: str) -> Array:
    remedy = ""
    if not columns.is_numeric(name):
        others = [other for other in roles.predictors if other != name]
        remedy = f"Mend it, or leave the column out with {flags(predictors=others)}"
    return columns.numbers(name, remedy)


def _indicators(
    columns: Columns, roles: Roles, name: str, rows: Mask, observations: Array
) -> dict[str, Array]:
    """A column of 0 and 1 for each level but the first, of those in these rows."""
    levels = columns.levels(name)
    needs = f"of text in the rows used; it needs 2 to {MOST_LEVELS}"
    if levels is None:
        found = f"over {MOST_LEVELS} levels"
        raise DataError(f"predictors: column '{name}' has {found} {needs}")
    codes = levels.codes[rows]
    sizes = np.bincount(codes, observations[rows]).astype(float)
    present = np.flatnonzero(sizes)
    if len(present) < 2:
        raise DataError(f"predictors: column '{name}' has only one level {needs}")
    notes = columns.sheet.notes
    reference = levels.shown[present[0]]
    notes.append(f"Each level of '{name}' is compared with '{reference}'.")
    if levels.merged:
        notes.append(
            f"In '{name}', case is ignored, so {listed(levels.merged)} joined levels "
            "spelt like them."
        )
    roles.doubts += _doubts_about_rare_levels(columns, name, levels, present, sizes)
    indicators = {}
    for code in present[1:]:
        indicators[f"{name}: {levels.shown[code]}"] = (codes == code).astype(float)
    return indicators


def _doubts_about_rare_levels(
    columns: Columns, name: str, levels: Levels, present: Index, sizes: Array
) -> list[str]:
    """A rare level may be a slip. As the reference, it spoils every comparison."""
    few = min(_FEW_OBSERVATIONS, _SMALL_SHARE * sizes.sum())
    doubts = []
    for code in present:
        is_reference = code == present[0]
        if sizes[code] >= few or not (is_reference or sizes[code] == 1):
            continue
        level = levels.shown[code]
        size = f"only {counted(sizes[code], 'observation')} of {sizes.sum():,.0f}"
        place = columns.place(name, levels.codes == code)
        if is_reference:
            doubts.append(
                f"Each level of '{name}' is compared with '{level}', which has {size}, "
                f"so no comparison is precise. If it is a slip, mend {place}; if not, "
                "rename it so that a common level comes first in the alphabet."
            )
        else:
            doubts.append(
                f"The level '{level}' has {size}. If it is a slip, mend {place}."
            )
    return doubts
