"""Whether a second coin explains more than one does."""

import numpy as np

from mlelab.fitting import fit
from mlelab.foundations.arrays import Array, vector
from mlelab.models.binomial_mixture import BinomialMixture

_EM_STEPS = 60  # EM is slow only where there is next to nothing to gain


def compare(coins: BinomialMixture) -> tuple[float, float, float]:
    """One coin's chance, the spread over that coin's, and a second coin's gain."""
    tossed = float(coins.total(coins.trials))
    pooled = float(coins.total(coins.successes)) / tossed
    spread = float(coins.total((coins.successes - coins.trials * pooled) ** 2))
    gain = fit(coins).loglik - float(coins.loglik([pooled, pooled]))
    binomial_spread = max(tossed * pooled * (1 - pooled), 1e-300)
    return pooled, spread / binomial_spread, gain


def chance_gains(
    rounds: BinomialMixture, chance: float, count: int, seed: int
) -> Array:
    """A second coin's gain in log-likelihood, in data simulated from one coin."""
    stack = rounds.simulate(np.full(2, chance), count, np.random.default_rng(seed))
    pooled = stack.total(stack.successes) / stack.total(stack.trials)
    rates = (stack.successes + 0.5) / (stack.trials + 1)
    theta = vector(rates.max(axis=1), rates.min(axis=1))
    with np.errstate(all="ignore"):
        for _ in range(_EM_STEPS):
            theta = stack.em_step(theta)
    gains = stack.loglik(theta) - stack.loglik(vector(pooled, pooled))
    return np.asarray(np.fmax(gains, 0))
