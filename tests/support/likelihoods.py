"""Log-likelihoods as a student would write them, with no care for rounding."""

import numpy as np
from scipy.special import gammaln, log_expit, log_ndtr

from mlelab.models import Custom

DROP = 1.9207294103470620
"""How far the log-likelihood falls at the limits of a 95% interval."""


def normal(theta, x):
    mean, sd = theta
    return -np.log(sd) - 0.5 * ((x - mean) / sd) ** 2


def unit_normal(theta, x):
    return -0.5 * (x - theta[0]) ** 2


def cauchy(theta, x):
    return -np.log1p((x - theta[0]) ** 2)


def probit(theta, x, y):
    return log_ndtr((2 * y - 1) * (theta[0] + theta[1] * x))


def logit(theta, X, y):
    return log_expit((2 * y - 1) * (X @ theta))


def bernoulli(theta, y):
    return y * np.log(theta[0]) + (1 - y) * np.log(1 - theta[0])


def weibull(theta, time, event):
    shape, scale = theta
    z = shape * np.log(time / scale)
    return event * (np.log(shape / time) + z) - np.exp(z)


def generalised_pareto(theta, x):
    scale, shape = theta
    return -np.log(scale) - (1 + 1 / shape) * np.log1p(shape * x / scale)


def negative_binomial(theta, y):
    mean, size = theta
    ways = gammaln(y + size) - gammaln(size) - gammaln(y + 1)
    return ways + size * np.log(size / (size + mean)) + y * np.log(mean / (size + mean))


def overdispersed(theta, y):
    """The negative binomial, with the Poisson on the bound where theta[1] is 0."""
    return negative_binomial([theta[0], 1 / theta[1]], y)


def student(theta, x):
    centre, scale, df = theta
    constant = gammaln((df + 1) / 2) - gammaln(df / 2) - np.log(df) / 2 - np.log(scale)
    return constant - (df + 1) / 2 * np.log1p(((x - centre) / scale) ** 2 / df)


def zero_inflated(theta, y):
    share, rate = theta
    poisson = np.exp(y * np.log(rate) - rate - gammaln(y + 1))
    return np.log(share * (y == 0) + (1 - share) * poisson)


def student_model(x):
    bounds = [None, "positive", "positive"]
    return Custom(student, [0, 1, 5], np.array(x), bounds=bounds)


def tally_model(loglik, counts, start=(1, 1), bounds="positive"):
    """A model of how often each of 0, 1, 2, ... was seen."""
    return Custom(loglik, start, np.arange(len(counts)), bounds=bounds, counts=counts)
