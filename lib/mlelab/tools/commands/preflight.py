"""Read a user's data before any kernel starts, and say what was read."""

import re
from typing import TYPE_CHECKING, Any

from mlelab.foundations.errors import DataError
from mlelab.tools.common.errors import UserError
from mlelab.tools.data.examples import EXAMPLES, Example
from mlelab.tools.project.declared import declared
from mlelab.tools.project.settings import Job

if TYPE_CHECKING:
    from mlelab.tools.data.dataset import Dataset


def check_data(job: Job) -> None:
    """Stop at a bad cell, an open question or data with no MLE. Print the doubts, and what was read."""
    example = job.notebook.example
    if not (example and job.own_data):
        return
    from mlelab.tools.data.dataset import load  # slow to import

    try:
        data = load(example, dict.fromkeys(declared(job.notebook)) | job.parameters)
        for line in _account(data):
            print(_printable(f"{job.name}: {line}"), flush=True)
        # An edited notebook may fit some other model to the same data.
        if f"{EXAMPLES[example].model}(" in job.notebook.code():
            _require_mle(data, EXAMPLES[example])
    except DataError as error:
        raise UserError(_printable(f"{job.name}: {error}")) from None


def _account(data: "Dataset") -> list[str]:
    notes, unused = (data.notes[:-1], data.notes[-1:]) if data.unused else (data.notes, [])
    read = " ".join([f"Read {data.n:,} observations from {data.name}.", *notes])
    return [*(f"Check: {doubt}" for doubt in data.doubts), read, *unused]


def _printable(text: str) -> str:
    """A column's name must not be able to steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)


def _require_mle(data: "Dataset", form: Example) -> None:
    """Fit once, which is what finds separation."""
    from mlelab import models
    from mlelab.fitting import fit

    arguments: list[Any] = [data.X, data.y] if form.regression else [data.y]
    arguments += [data.event] * form.censored + [data.trials] * (form.kind == "count")
    options = {} if data.floor is None else {"floor": data.floor}
    try:
        fit(getattr(models, form.model)(*arguments, counts=data.counts, **options))
    except DataError as error:
        # The models call the response x or y. Quoted names are the user's already.
        named = re.sub(
            r"(?<!\w)'[^']*'|\b([xy])\b",
            lambda word: f"'{data.response}'" if word[1] else word[0],
            str(error),
        )
        raise DataError(named) from None
