"""A fit as a page: sentences, numbered tables and a figure."""

import re
from typing import TYPE_CHECKING

from mlelab import models
from mlelab.tools.answer.description import Description, describe
from mlelab.tools.common.escaping import plain
from mlelab.tools.data.dataset import Dataset

if TYPE_CHECKING:
    from mlelab.tools.present.page import Page


def write(page: "Page", dataset: Dataset, model: models.Model) -> None:
    """Fit the model, and show what an analyst would hand on."""
    show(page, describe(dataset, model))


def show(page: "Page", description: Description) -> None:
    """Show what was fitted, any warning, the estimates, and a plot of the fit."""
    sentences = [plain(description.fitted), description.censoring]
    sentences.append(description.likelihood)
    if not description.result.converged:
        sentences.append("**The fit is not at a regular maximum.**")
        sentences.append(description.result.message)
    page.say(" ".join(["**What was fitted.**", *filter(None, sentences)]))
    if description.faults:
        page.say(_warning(description))
    estimates, notes = description.estimates()
    page.table("answer-estimates", estimates, " ".join(notes))
    if description.laws:
        lives, notes = description.lives()
        page.table("answer-lives", lives, " ".join(notes))
    _show_plot(page, description)


def _warning(description: Description) -> str:
    steps = []
    for step, purpose in description.next_steps(with_folders=False):
        steps.append(f"{purpose}, run {_as_code(step)}." if purpose else plain(step))
    return (
        f"> **Warning: this model fits badly.** {' '.join(description.faults)} Do not "
        f"rely on the estimates or intervals below. {' '.join(steps)}"
    )


def _as_code(command: str) -> str:
    """A command as Markdown. Code has no escapes, so an odd name makes it text."""
    if re.search(r"[`$\\<|]|[\s(]-\d", command):  # a page would typeset that minus
        return plain(command)
    return f"`{command}`"


def _show_plot(page: "Page", description: Description) -> None:
    from mlelab.tools.answer import pictures  # the console does without matplotlib

    if description.assessment is None:
        return
    figure, caption = pictures.draw(description)
    if not description.faults:
        caption += f" {description.assessment.verdict}"
    if figure is None:
        page.say(caption)
    else:
        page.figure("answer-fit", figure, caption)
