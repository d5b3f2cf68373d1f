"""`models.Custom` beside iminuit's `migrad` and `hesse`, on the same function."""

import sys

import numpy as np
from scipy.special import log_ndtr

import mlelab
from timing import header, interleaved, row, target

ROWS = 10_000
MOST_RATIO = 1.5


def predictors(count, rng):
    """An intercept and correlated predictors, and a linear function of them."""
    X = rng.normal(size=(ROWS, count)) + 0.5 * rng.normal(size=(ROWS, 1))
    X[:, 0] = 1
    return X, X @ rng.normal(size=count) / np.sqrt(count)


def probit(size, rng):
    X, eta = predictors(size, rng)
    sign = np.sign(eta + rng.normal(size=ROWS))

    def loglik(theta):
        return log_ndtr(sign * (X @ theta))

    return loglik


def normal(size, rng):
    """A cheap function, far from its start. The last parameter is log(sigma)."""
    X, eta = predictors(size - 1, rng)
    y = 20 + 10 * eta + 3 * rng.normal(size=ROWS)

    def loglik(theta):
        z = (y - X @ theta[:-1]) / np.exp(theta[-1])
        return -theta[-1] - z**2 / 2

    return loglik


def wrong_poisson(size, rng):
    """The counts are overdispersed, so the outer product is not the information."""
    X, eta = predictors(size, rng)
    y = rng.poisson(np.exp(eta) * rng.exponential(size=ROWS))

    def loglik(theta):
        log_mean = X @ theta
        return y * log_mean - np.exp(log_mean)

    return loglik


FAMILIES = {"Probit": probit, "Normal": normal, "Poisson, misspecified": wrong_poisson}


class Contest:
    """Two fitters of one function, which counts its evaluations."""

    def __init__(self, loglik, size):
        self.loglik = loglik
        self.start = np.zeros(size)
        self.evaluations = 0

    def rows(self, theta):
        self.evaluations += 1
        return self.loglik(theta)

    def total(self, theta):
        return -self.rows(theta).sum()

    def ours(self):
        self.evaluations = 0
        result = mlelab.fit(mlelab.models.Custom(self.rows, self.start))
        assert result.converged
        return result.estimate, result.se, self.evaluations

    def iminuit(self):
        from iminuit import Minuit  # only this part needs it

        self.evaluations = 0
        minuit = Minuit(self.total, self.start)
        minuit.errordef = Minuit.LIKELIHOOD
        with np.errstate(all="ignore"):
            minuit.migrad().hesse()
        return np.array(minuit.values), np.array(minuit.errors), self.evaluations


def compare(name, contest, repeats):
    """A row of times and counts, once the two are seen to give the same answer."""
    estimate, se, our_count = contest.ours()
    their_estimate, their_se, their_count = contest.iminuit()
    same_estimate = (np.abs(their_estimate - estimate) < 0.05 * se).all()
    if not (same_estimate and np.allclose(their_se, se, rtol=0.01)):
        sys.exit(f"{name}: iminuit gives another answer, so is no peer")
    contenders = {"mlelab": contest.ours, "iminuit": contest.iminuit}
    ours, theirs = interleaved(contenders, repeats).values()
    row(
        name,
        f"{ours:.3g} s",
        f"{theirs:.3g} s",
        f"{our_count:,} and {their_count:,}",
        f"{ours / theirs:.2f}x as long",
        target(f"at most {MOST_RATIO}x", ours / theirs <= MOST_RATIO),
    )


def custom(repeats):
    """A fit with standard errors, for each family and number of parameters."""
    case = f"Custom, {ROWS:,} rows"
    header(case, "mlelab", "iminuit", "Evaluations", "Ratio", "Target")
    for family, make in FAMILIES.items():
        for size in (5, 15, 30):
            contest = Contest(make(size, np.random.default_rng(size)), size)
            compare(f"{family}, {size} parameters", contest, repeats)
