"""A fit as plain text."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from mlelab.tools.answer.description import Description
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.data.wording import answer_lines, counted

_DIGITS = 7
"""Significant figures of an estimate, as R prints them."""
_ERROR_DIGITS = 6


def what_was_read(dataset: Dataset) -> str:
    """Each choice made in reading the table, and then each doubt."""
    lines = [f"Read {counted(dataset.n, 'observation')} from {dataset.name}."]
    lines += [f"  {note}" for note in dataset.notes]
    lines += [f"Check: {doubt}" for doubt in dataset.doubts]
    return "\n".join(lines)


def what_was_fitted(description: Description) -> str:
    """The model, its estimates, and how well it fits."""
    result = description.result
    opening = [description.fitted, description.censoring, description.likelihood]
    estimates, notes = description.estimates()
    blocks = [opening, _aligned(_as_text(estimates)), notes]
    if description.laws:
        lives, notes = description.lives()
        blocks += [_aligned(lives), notes]
    if not result.converged:
        blocks.append([f"Warning: this is not a regular maximum. {result.message}"])
    if description.faults:
        blocks.append(_warning(description))
    elif description.assessment:
        blocks.append([description.assessment.verdict])
    return "\n\n".join("\n".join(filter(None, lines)) for lines in blocks)


def _warning(description: Description) -> list[str]:
    lines = ["Warning: this model fits badly, so do not rely on its estimates."]
    lines += [f"  {fault}" for fault in description.faults]
    lines.append("What to try next:")
    return lines + answer_lines(description.next_steps(with_folders=True))


def _as_text(estimates: pd.DataFrame) -> pd.DataFrame:
    table = estimates.copy()
    for column in ("estimate", "95% from", "to"):
        table[column] = _numbers(table[column], _DIGITS)
    table["standard error"] = _numbers(table["standard error"], _ERROR_DIGITS)
    return table.fillna("")


def _numbers(values: Iterable[float], digits: int) -> list[str]:
    """With trailing zeros, so that every figure shown is significant."""
    return [
        "none" if np.isnan(value) else f"{value:#.{digits}g}".removesuffix(".")
        for value in values
    ]


def _aligned(table: pd.DataFrame) -> list[str]:
    """A line for the header and for each row: names to the left, the rest right."""
    columns = []
    for position, name in enumerate(table.columns):
        cells = [name, *table[name]]
        width = max(map(len, cells))
        if position == 0:
            columns.append([cell.ljust(width) for cell in cells])
        else:
            # A typeset minus sign would stop a program from reading the number.
            columns.append([re.sub("[−–]", "-", cell).rjust(width) for cell in cells])
    return ["  ".join(cells).rstrip() for cells in zip(*columns)]
