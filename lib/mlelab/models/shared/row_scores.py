"""Each row's score, for a model that only says how to evaluate their sum."""

from contextlib import suppress
from typing import Any

import numpy as np

from mlelab.foundations.arrays import Array


def find_row_scores(model: Any, theta: Array) -> Array:
    """Try three ways of isolating the rows, the quickest first."""
    # A way is tried away from `theta`, since at a maximum any zeros would add up.
    standard_errors = 1 / np.sqrt(np.abs(np.diagonal(model.information(theta))))
    elsewhere = theta - 0.3 * standard_errors
    if not np.isfinite(model.loglik(elsewhere)):
        elsewhere = 0.99 * theta
    for way in (_as_data_sets, _by_weights, _one_by_one):
        with suppress(ValueError, IndexError, TypeError):
            if _are_row_scores(way(model, elsewhere), model, elsewhere):
                return way(model, theta)
    raise ValueError(
        f"{type(model).__name__} cannot give each row's score, which the sandwich "
        "needs: list its per-row attributes in `columns` and sum over rows with "
        "`self.total`, or write `row_scores(theta)`"
    )


def _are_row_scores(scores: Array, model: Any, theta: Array) -> bool:
    """Whether they add up to the score, and vary.

    A model that keeps only a summary of its data gives every row the same.
    """
    if scores.ndim != 2:
        return False
    gap = np.abs(model.weight @ scores - model.score(theta))
    adds_up = (gap <= 1e-8 * (model.weight @ np.abs(scores))).all()
    return bool(adds_up and np.ptp(scores, axis=0).all())


def _scores(model: Any, theta: Array, count: int) -> Array:
    """The score at one theta of each of a stack of `count` data sets."""
    return np.asarray(model.evaluate(np.tile(theta, (count, 1)), 1)[1])


def _as_data_sets(model: Any, theta: Array) -> Array:
    """Make each row a data set of its own, in one stack."""
    if not model.columns:
        raise ValueError("the model does not list its columns")
    columns = {name: getattr(model, name)[:, None] for name in model.columns}
    return _scores(model.replace(n=1, _weight=None, **columns), theta, model.rows)


def _by_weights(model: Any, theta: Array) -> Array:
    """Give each row in turn a count of 1, and the others 0."""
    scores = []
    for rows in model.batches(model.rows):
        counts = (np.arange(model.rows) == rows[:, None]).astype(float)
        scores.append(_scores(model.weighted(counts), theta, len(rows)))
    return np.concatenate(scores)


def _one_by_one(model: Any, theta: Array) -> Array:
    """Make a model of each row in turn."""
    scores = []
    for row in range(model.rows):
        alone = model.take(np.array([row])).replace(n=1, _weight=None)
        scores.append(_scores(alone, theta, 1))
    return np.concatenate(scores)
