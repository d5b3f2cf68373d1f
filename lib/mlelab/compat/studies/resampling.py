"""Tables, a figure and sentences about bootstraps and simulated intervals."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from mlelab.foundations.arrays import Array
from mlelab.inference.bootstrap import Bootstrap, bootstrap
from mlelab.models.shared.model import Model
from mlelab.tools.present.figures import plots
from mlelab.tools.present.words import listing, num, share

_MOST_DRAWS = 10**8


def bootstraps(model: Model, resamples: int, simulations: int, seed: int) -> dict[str, Bootstrap]:
    """The library's two bootstraps, by name. Their failures go in `by_route`'s table, not in a warning."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        found = {"bootstrap": bootstrap(model, resamples, seed)}
        with suppress(ValueError):  # huge counts at many censoring times cannot be simulated
            rows = model.simulate(found["bootstrap"].result.estimate, 1, np.random.default_rng(0)).rows
            affordable = min(simulations, max(20, _MOST_DRAWS // rows))
            found["parametric bootstrap"] = bootstrap(model, affordable, seed, parametric=True)
    return found


def by_route(headings: Sequence[str], routes: Mapping[str, Bootstrap | Array]) -> pd.DataFrame:
    """A row of standard errors for each way of finding them. A bootstrap's row says how precise it is."""

    def row(found: Bootstrap | Array) -> list[Any]:
        if not isinstance(found, Bootstrap):
            return [*found, None, None, None]
        error = (found.monte_carlo_error / np.where(found.se > 0, found.se, 1)).max()
        return [*found.se, f"{error:.1%}", found.resamples, found.failed]

    columns = ["route", *headings, "Monte Carlo error", "resamples", "with no MLE"]
    return pd.DataFrame([[name, *row(found)] for name, found in routes.items()], None, columns, object)


def agreement(ours: Bootstrap, library: Bootstrap) -> str:
    """Whether two bootstraps of one parameter give the same standard error, but for chance."""
    allowed = 4 * np.hypot(ours.monte_carlo_error, library.monte_carlo_error) + 1e-9 * library.result.se
    verb = "agrees" if (np.abs(ours.se - library.se) <= allowed).all() else "does not agree"
    first, second = (f"{num(each.se)} ± {num(each.monte_carlo_error, 1)}" for each in (ours, library))
    return f"""**This bootstrap {verb} with the library's,** to within four Monte Carlo errors. Its standard
    error is {first}, and the library's, from other random numbers, is {second}."""


def running_sd(values: Array) -> Array:
    """The standard deviation of the first 2, 3, 4, ... values."""
    centred, count = values - values[0], np.arange(1, len(values) + 1)
    squares = np.maximum(np.cumsum(centred**2) - np.cumsum(centred) ** 2 / count, 0)
    return np.asarray(np.sqrt(squares[1:] / count[:-1]))


def settling(resampled: Bootstrap) -> Figure:
    """The first parameter's standard error as resamples accumulate, in a band of two Monte Carlo errors."""
    draws, se = resampled.estimates[:, 0], resampled.se[0]
    sizes = np.unique(np.geomspace(min(50, len(draws)), len(draws), 400).round().astype(int))
    margin = 2 * resampled.monte_carlo_error[0] * np.sqrt(len(draws) / sizes)
    figure, panel = plots.panels()
    panel.fill_between(sizes, se - margin, se + margin, color=plots.PALE, label="two Monte Carlo errors")
    panel.plot(sizes, running_sd(draws)[sizes - 2], color=plots.INK, label="running estimate")
    panel.set(xscale="log", xlabel="resamples", ylabel="bootstrap standard error")
    return figure


def coverage(trials: Sequence[Mapping[str, Array]], truth: float) -> tuple[dict[str, Any], str]:
    """From each trial's 95% intervals by name: a table of where they fell, and what it supports."""
    if not trials:
        return {"interval": ["none could be formed"]}, ""
    names, ends = np.array(list(trials[0])), np.array([list(each.values()) for each in trials])
    below, above = ends[..., 1] < truth, ends[..., 0] > truth
    table = {"interval": names, "holds the truth": share((ends[..., 0] <= truth) & (truth <= ends[..., 1]))}
    table |= {"lies below it": share(below), "lies above it": share(above)}
    margin = 3 * np.sqrt(0.025 * 0.975 / len(trials))
    sound = (np.abs(np.mean([below, above], axis=1) - 0.025) < margin).all(axis=0)
    words = f"""Both tails are within three Monte Carlo errors of 2.5% for these intervals:
    {listing(names[sound])}."""
    if sound.sum() > 1:
        words += " A simulation of this size gives little reason to prefer one of them to another."
    if not sound.all():
        words += f" At least one tail is farther off for these: {listing(names[~sound])}."
    return table, words
