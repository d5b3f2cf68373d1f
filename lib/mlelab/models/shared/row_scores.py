"""Each row's score, for a model that only says how to evaluate their sum."""

from contextlib import suppress
from typing import Any

import numpy as np

from mlelab.foundations.arrays import Array


def find_row_scores(model: Any, theta: Array) -> Array:
    """Try three ways of isolating the rows, the quickest first.

    A way is trusted only if its scores add up away from `theta`: at a maximum, any zeros would. They
    must also vary: a model that keeps a summary of its data gives every row the same.
    """
    elsewhere = theta - 0.3 / np.sqrt(np.abs(np.diagonal(model.information(theta))))
    if not np.isfinite(model.loglik(elsewhere)):
        elsewhere = 0.99 * theta
    for way in (_as_data_sets, _by_weights, _one_by_one):
        with suppress(ValueError, IndexError, TypeError):
            trial = way(model, elsewhere)
            gap = np.abs(model.weight @ trial - model.score(elsewhere))
            adds_up = trial.ndim == 2 and (gap <= 1e-8 * (model.weight @ np.abs(trial))).all()
            if adds_up and np.ptp(trial, axis=0).all():
                return way(model, theta)
    raise ValueError(
        f"{type(model).__name__} cannot give each row's score, which the sandwich needs: list its per-row "
        "attributes in `columns` and sum over rows with `self.total`, or write `row_scores(theta)`"
    )


def _scores(model: Any, theta: Array, count: int) -> Array:
    return np.asarray(model.evaluate(np.tile(theta, (count, 1)), 1)[1])


def _as_data_sets(model: Any, theta: Array) -> Array:
    columns = {name: getattr(model, name)[:, None] for name in model.columns}
    if not columns:
        raise ValueError
    return _scores(model.replace(n=1, _weight=None, **columns), theta, model.rows)


def _by_weights(model: Any, theta: Array) -> Array:
    chosen = (1.0 * (np.arange(model.rows) == rows[:, None]) for rows in model.batches(model.rows))
    return np.concatenate([_scores(model.weighted(each), theta, len(each)) for each in chosen])


def _one_by_one(model: Any, theta: Array) -> Array:
    rows = (model.take(np.array([row])).replace(n=1, _weight=None) for row in range(model.rows))
    return np.concatenate([_scores(row, theta, 1) for row in rows])
