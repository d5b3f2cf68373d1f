"""Load a lesson's data. On a user's table, first show the analyst's page."""

from dataclasses import replace

import numpy as np

from mlelab.foundations.errors import DataError
from mlelab.tools.common.escaping import plain
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.data.examples import EXAMPLES
from mlelab.tools.present.page import Page

_MOST_WRITTEN_OUT = 200_000
"""Observations. Past this, plain code would spend minutes on a table of a few rows."""


def say_what_was_read(page: Page, dataset: Dataset, title: str = "") -> None:
    """Show each choice that was made in reading a user's table, doubts first."""
    size = f"{dataset.name} gives {dataset.n:,} usable observations."
    read = " ".join([size, *dataset.notes])
    paragraphs = [f"> **Please check.** {plain(doubt)}" for doubt in dataset.doubts]
    paragraphs.append(f"**What was read.** {plain(read)}")
    text = "\n\n".join(paragraphs)
    summary = " ".join([*dataset.doubts, read])
    content = {"name": dataset.name, "summary": summary, "title": title}
    page.show(text, kind="data", markdown=text, **content)


def show_analysts_page(
    page: Page, dataset: Dataset, example: str, sigma: float | None
) -> None:
    """What was read, and the library's fit. The report lifts these to the top.

    `sigma` counts only for a censored regression, whose noise may be known.
    """
    # These are slow to import, and the course's data need none of them.
    from mlelab.tools.answer import model_for
    from mlelab.tools.answer.description import describe
    from mlelab.tools.answer.page import show

    if "sigma" not in EXAMPLES[example].form.settings:
        sigma = None
    description = describe(dataset, model_for(dataset, example, sigma))
    say_what_was_read(page, dataset, description.title)
    show(page, description)


def written_out(dataset: Dataset) -> Dataset:
    """The same data with a row for each observation, so that no code needs weights."""
    if dataset.n == len(dataset.y):
        return dataset
    if dataset.n > _MOST_WRITTEN_OUT:
        raise DataError(
            f"the lesson's code needs a row for each of the {dataset.n:,} "
            f"observations, and counts are written out only up to {_MOST_WRITTEN_OUT:,}"
        )
    rows = np.repeat(np.arange(len(dataset.y)), dataset.counts.astype(int))
    return replace(
        dataset,
        y=dataset.y[rows],
        X=dataset.X.iloc[rows].reset_index(drop=True),
        event=dataset.event[rows],
        trials=dataset.trials[rows],
        counts=np.ones(len(rows)),
    )
