"""A lesson's side of a grid of runs: record one run, and leave room for the table."""

import os
from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from mlelab.solvers.result import Result
from mlelab.tools.common.endings import in_brief
from mlelab.tools.common.outputs import MIME
from mlelab.tools.present import tables
from mlelab.tools.present.page import Page
from mlelab.tools.present.words import vector


def in_a_build() -> bool:
    """Whether `mlelab report` is running this notebook, and will run its grid."""
    return "MLELAB_BUILD" in os.environ


def record(page: Page, result: Result) -> None:
    """Show a run, in the form from which a grid or a sweep reads its outcome."""
    outcome = {
        "status": str(result.status),
        "iterations": result.iterations,
        "loglik": _finite(result.loglik),
    }
    for name, estimate, se in zip(result.names, result.estimate, result.se):
        outcome[f"estimate of {name}"] = _finite(estimate)
        outcome[f"se of {name}"] = _finite(se)
    content = {"kind": "run", "outcome": outcome, "distance": _finite(result.distance)}
    page.emit({"text/html": result._repr_html_(), MIME: content})


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None  # JSON has no NaN


def show_grid(
    page: Page,
    item: str,
    caption: str,
    notice: str = "",
    rows: list[dict[str, str]] | None = None,
) -> None:
    """Number a table that the build fills from its papermill runs, replacing `rows`."""
    heading, content = page.captioned("table", item, caption, notice)
    content["kind"] = "grid"
    if rows is None:
        page.show(f"{heading}\n\n*`mlelab report` fills in this table.*", **content)
    else:
        cells = tables.describe(pd.DataFrame(rows), {})
        page.show(f"{heading}\n\n{tables.as_markdown(cells)}", **content, **cells)


def run_here(
    run: Callable[..., Result], axes: Mapping[str, Sequence[Any]]
) -> list[dict[str, str]]:
    """The grid's table, from calls of `run`. The first axis gives the rows."""
    first, *others = axes
    rows = []
    for value in axes[first]:
        row = {first.replace("_", " "): vector(value)}
        for rest in product(*(axes[name] for name in others)):
            result = run(value, *rest)
            labels = [f"{name} {vector(each)}" for name, each in zip(others, rest)]
            heading = ", ".join(labels).replace("_", " ") or "iterations"
            distance = _finite(result.distance)
            row[heading] = in_brief(result.status, result.iterations, distance)
        rows.append(row)
    return rows
