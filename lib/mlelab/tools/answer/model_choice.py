"""The library's model for a table that has been read, and why there may be none."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from mlelab import models
from mlelab.foundations.arrays import Array
from mlelab.foundations.errors import DataError
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.data.examples import EXAMPLES
from mlelab.tools.data.forms import Form
from mlelab.tools.data.wording import ask, counted, flags, listed

_DEPENDENT = 1e-12
"""A column depends on others if they leave less than this share of its length
unexplained. Rounding alone leaves about 1e-15."""
_QUOTED_OR_RESPONSE = re.compile(r"(?<!\w)'[^']*'|\b(?P<response>[xy])\b")


def model_for(
    dataset: Dataset, example: str, sigma: float | None = None
) -> models.Model:
    """The model that the chapter of this bundled `example` fits to `dataset`.

    `sigma` is for a censored regression whose noise is known. None estimates it.
    """
    return build_model(dataset, EXAMPLES[example].form, sigma)


def build_model(
    dataset: Dataset, form: Form, sigma: float | None = None
) -> models.Model:
    """The model of this form, with the dataset's counts and all its censoring."""
    arguments = [dataset.y]
    if form.regression:
        arguments.insert(0, dataset.X)
    if form.censored:
        arguments.append(dataset.event)
    if form.kind == "count":
        arguments.append(dataset.trials)
    optional = {
        "upper": dataset.upper,
        "entry": dataset.entry,
        "floor": dataset.floor,
        "sigma": sigma,
    }
    keywords = {name: value for name, value in optional.items() if value is not None}
    family = getattr(models, form.model)
    with in_the_tables_terms(dataset):
        model: models.Model = family(*arguments, counts=dataset.counts, **keywords)
    return model


@contextmanager
def in_the_tables_terms(dataset: Dataset) -> Iterator[None]:
    """Reword a model's refusal for someone who knows the table, and not the arrays."""

    def renamed(word: re.Match[str]) -> str:
        return f"'{dataset.response}'" if word["response"] else word[0]

    try:
        yield
    except DataError as error:
        _ask_which_to_drop(dataset)
        # The models call the response x or y. Quoted names are the user's already.
        raise DataError(_QUOTED_OR_RESPONSE.sub(renamed, str(error))) from None


def _ask_which_to_drop(dataset: Dataset) -> None:
    """If some predictors depend on others, offer sets that are free of dependence."""
    if not dataset.predictors:
        return
    rows, width = dataset.X.shape
    names = list(dataset.predictors)
    # R has the same dependences among its columns as X = QR, in far fewer rows.
    triangle = np.asarray(np.linalg.qr(dataset.X.to_numpy(dtype=float), mode="r"))
    columns = dict(zip(dataset.X.columns, triangle.T))
    answers = {}
    for order in (names, names[::-1]):
        dropped = _dependent_on_earlier(dataset, columns, order)
        if dropped:
            kept = [name for name in names if name not in dropped]
            in_order = [name for name in names if name in dropped]
            answers[flags(predictors=kept)] = f"to drop {listed(in_order)}"
    if not answers:
        return
    if width > rows:
        cause = f"there are {width:,} coefficients but only {counted(rows, 'row')}"
    else:
        cause = "some are constant, or are fixed by the others"
    ask(
        f"the predictors are linearly dependent: {cause}, so their coefficients cannot "
        "be told apart. Which should be dropped?",
        answers.items(),
    )


def _dependent_on_earlier(
    dataset: Dataset, columns: dict[str, Array], order: Iterable[str]
) -> list[str]:
    """The predictors that must go, if each in turn is kept whenever it can be."""
    made = set().union(*dataset.predictors.values())
    intercept = [column for name, column in columns.items() if name not in made]
    basis = _extended([], intercept) or []
    dropped = []
    for name in order:
        larger = _extended(basis, [columns[each] for each in dataset.predictors[name]])
        if larger is None:
            dropped.append(name)
        else:
            basis = larger
    return dropped


def _extended(basis: list[Array], vectors: list[Array]) -> list[Array] | None:
    """An orthonormal basis with these vectors added; None if one adds nothing."""
    basis = list(basis)
    for vector in vectors:
        known = np.reshape(basis, (len(basis), len(vector)))
        rest = vector
        for _ in range(2):  # a second pass of Gram–Schmidt mends the first's rounding
            rest = rest - (known @ rest) @ known
        length = np.linalg.norm(rest)
        if length <= _DEPENDENT * np.linalg.norm(vector):
            return None
        basis.append(rest / length)
    return basis
