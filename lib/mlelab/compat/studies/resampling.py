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


def bootstraps(
    model: Model, resamples: int, simulations: int, seed: int
) -> dict[str, Bootstrap]:
    """The library's two bootstraps, by name. `by_route` reports their failures."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        ordinary = bootstrap(model, resamples, seed)
        found = {"bootstrap": ordinary}
        with suppress(ValueError):  # huge counts at many times cannot be simulated
            rng = np.random.default_rng(0)
            rows = model.simulate(ordinary.result.estimate, 1, rng).rows
            affordable = min(simulations, max(20, _MOST_DRAWS // rows))
            parametric = bootstrap(model, affordable, seed, parametric=True)
            found["parametric bootstrap"] = parametric
    return found


def by_route(
    headings: Sequence[str], routes: Mapping[str, Bootstrap | Array]
) -> pd.DataFrame:
    """A row of standard errors for each way of finding them."""
    rows = []
    for name, found in routes.items():
        if isinstance(found, Bootstrap):
            relative = found.monte_carlo_error / np.where(found.se > 0, found.se, 1)
            precision = [f"{relative.max():.1%}", found.resamples, found.failed]
            rows.append([name, *found.se, *precision])
        else:
            rows.append([name, *found, None, None, None])
    columns = ["route", *headings, "Monte Carlo error", "resamples", "with no MLE"]
    return pd.DataFrame(rows, columns=columns, dtype=object)


def agreement(ours: Bootstrap, library: Bootstrap) -> str:
    """Whether two bootstraps of one parameter agree, but for chance."""
    chance = np.hypot(ours.monte_carlo_error, library.monte_carlo_error)
    allowed = 4 * chance + 1e-9 * library.result.se
    agrees = (np.abs(ours.se - library.se) <= allowed).all()
    verb = "agrees" if agrees else "does not agree"
    return f"""**This bootstrap {verb} with the library's,** to within four Monte Carlo
    errors. Its standard error is {_with_error(ours)}, and the library's, from other
    random numbers, is {_with_error(library)}."""


def _with_error(resampled: Bootstrap) -> str:
    return f"{num(resampled.se)} ± {num(resampled.monte_carlo_error, 1)}"


def running_sd(values: Array) -> Array:
    """The standard deviation of the first 2, 3, 4, ... values."""
    centred = values - values[0]
    count = np.arange(1, len(values) + 1)
    squares = np.maximum(np.cumsum(centred**2) - np.cumsum(centred) ** 2 / count, 0)
    return np.asarray(np.sqrt(squares[1:] / count[:-1]))


def settling(resampled: Bootstrap) -> Figure:
    """The first parameter's standard error, as resamples accumulate."""
    draws = resampled.estimates[:, 0]
    se = resampled.se[0]
    spread = np.geomspace(min(50, len(draws)), len(draws), 400)
    sizes = np.unique(spread.round().astype(int))
    margin = 2 * resampled.monte_carlo_error[0] * np.sqrt(len(draws) / sizes)
    figure, panel = plots.panels()
    label = "two Monte Carlo errors"
    panel.fill_between(sizes, se - margin, se + margin, color=plots.PALE, label=label)
    running = running_sd(draws)[sizes - 2]
    panel.plot(sizes, running, color=plots.INK, label="running estimate")
    panel.set(xscale="log", xlabel="resamples", ylabel="bootstrap standard error")
    return figure


def coverage(
    trials: Sequence[Mapping[str, Array]], truth: float
) -> tuple[dict[str, Any], str]:
    """From each trial's 95% intervals by name: where they fell, and what that shows."""
    if not trials:
        return {"interval": ["none could be formed"]}, ""
    names = np.array(list(trials[0]))
    ends = np.array([list(each.values()) for each in trials])
    low = ends[..., 0]
    high = ends[..., 1]
    table = {
        "interval": names,
        "holds the truth": share((low <= truth) & (truth <= high)),
        "lies below it": share(high < truth),
        "lies above it": share(low > truth),
    }
    tails = np.mean([high < truth, low > truth], axis=1)
    margin = 3 * np.sqrt(0.025 * 0.975 / len(trials))
    sound = (np.abs(tails - 0.025) < margin).all(axis=0)
    words = f"""Both tails are within three Monte Carlo errors of 2.5% for these
    intervals: {listing(names[sound])}."""
    if sound.sum() > 1:
        words += """ A simulation of this size gives little reason to prefer one of them
        to another."""
    if not sound.all():
        off = listing(names[~sound])
        words += f" At least one tail is farther off for these: {off}."
    return table, words
