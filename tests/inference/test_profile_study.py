"""Profile intervals on small, awkward samples, against a search by brute force.

The search knows nothing of the library. It holds one parameter, evaluates a wide grid
of the others, and polishes the best cell by the simplex method.
"""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pytest
from scipy.optimize import minimize

import likelihoods
from likelihoods import DROP
from mlelab import fit, profile_interval
from mlelab.models import Custom

TOLERANCE = 2e-3  # in the log-likelihood, so about 0.001 standard errors in a limit


class Family(NamedTuple):
    loglik: Callable
    draw: Callable
    start: list
    bounds: list
    grids: list
    """For each parameter, values that span all that it could plausibly be."""


def draw_pareto(rng):
    shape = rng.uniform(-0.35, 0.5)
    return (rng.random(rng.integers(20, 50)) ** -shape - 1) / shape


def draw_student(rng):
    return rng.standard_t(rng.uniform(1.5, 6), rng.integers(15, 40))


def draw_counts(rng):
    size = rng.uniform(1, 10)
    return rng.poisson(rng.gamma(size, 3 / size, rng.integers(15, 60)))


def draw_inflated(rng):
    n = rng.integers(20, 60)
    return rng.poisson(2, n) * (rng.random(n) > rng.uniform(0, 0.2))


WIDE = np.geomspace(1e-2, 1e2, 120)
FAMILIES = {
    # Below a shape of -1 this likelihood is unbounded, so the bounds rule that out.
    "bounded support": Family(
        likelihoods.generalised_pareto,
        draw_pareto,
        [1, 0.1],
        [(0, np.inf), (-1, np.inf)],
        [WIDE, np.linspace(-1 + 1e-9, 3, 200)],
    ),
    "heavy tails": Family(
        likelihoods.student,
        draw_student,
        [0, 1, 5],
        [(-np.inf, np.inf), (0, np.inf), (0, np.inf)],
        [np.linspace(-2, 2, 121), WIDE[::3], np.geomspace(0.1, 1e6, 40)],
    ),
    "overdispersed": Family(
        likelihoods.negative_binomial,
        draw_counts,
        [1, 1],
        [(0, np.inf), (0, np.inf)],
        [WIDE, np.geomspace(0.05, 1e6, 120)],
    ),
    "overdispersed, to a bound": Family(
        likelihoods.overdispersed,
        draw_counts,
        [1, 1],
        [(0, np.inf), (0, np.inf)],
        [WIDE, np.geomspace(1e-6, 20, 120)],
    ),
    "zero-inflated": Family(
        likelihoods.zero_inflated,
        draw_inflated,
        [0.5, 1],
        [(0, 1), (0, np.inf)],
        [np.linspace(1e-7, 0.99, 120), WIDE],
    ),
}


@np.errstate(all="ignore")
def brute_force(family, data, j, value):
    """The profile of parameter j at `value`."""
    others = [grid for k, grid in enumerate(family.grids) if k != j]
    low = [grid[0] for grid in others]
    high = [grid[-1] for grid in others]

    def loglik(cells):
        theta = np.insert(np.clip(cells, low, high), j, value, axis=-1)
        totals = family.loglik(theta.T[..., None], data).sum(axis=-1)
        return np.where(np.isfinite(totals), totals, -1e10)

    def negative(cell):
        beyond_the_grid = np.abs(cell - np.clip(cell, low, high)).sum()
        return beyond_the_grid - loglik(cell)

    cells = np.stack(np.meshgrid(*others), axis=-1).reshape(-1, len(others))
    best = cells[loglik(cells).argmax()]
    # Stepping inwards keeps the first simplex from lying flat along an edge.
    inwards = np.where(np.isclose(best, low), 1, -1) * 0.02 * (np.abs(best) + 0.01)
    options = {"initial_simplex": np.vstack([best, best + np.diag(inwards)])}
    polished = minimize(negative, best, method="Nelder-Mead", options=options)
    return -polished.fun


def check_sample(family, data):
    """Check every limit; return how many were found, and how many were NaN."""
    model = Custom(family.loglik, family.start, data, bounds=family.bounds)
    best = fit(model)
    if best.status not in ("converged", "boundary"):
        return np.zeros(2)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        limits = profile_interval(model)
    said = " ".join(str(warning.message) for warning in caught)
    if "met higher ground" in said or "met a higher peak" in said:
        return np.array([0, limits.size])
    assert said.count("is NaN") == np.isnan(limits).sum()

    cut = best.loglik - DROP
    for (j, side), limit in np.ndenumerate(limits):
        if np.isnan(limit):
            continue
        if limit == family.bounds[j][side]:
            furthest = family.grids[j][[0, -1][side]]
            assert brute_force(family, data, j, furthest) > cut - TOLERANCE, (j, data)
        else:
            height = brute_force(family, data, j, limit)
            assert height == pytest.approx(cut, abs=TOLERANCE), (j, limit, data)
    return np.array([np.sum(~np.isnan(limits)), np.isnan(limits).sum()])


def check_family(name, seeds):
    family = FAMILIES[name]
    samples = [family.draw(np.random.default_rng(seed)) for seed in seeds]
    found, missing = sum(check_sample(family, data) for data in samples)
    assert found >= 2 * len(seeds)
    assert missing <= found / 4


@pytest.mark.parametrize("name", FAMILIES)
def test_a_few_samples(name):
    check_family(name, range(4))


@pytest.mark.full
@pytest.mark.parametrize("name", FAMILIES)
def test_many_samples(name):
    check_family(name, range(4, 44))
