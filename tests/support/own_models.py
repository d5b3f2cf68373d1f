"""Subclasses of `Model` with exact derivatives, as a user would write them."""

import numpy as np
from scipy.special import digamma, polygamma

from likelihoods import negative_binomial
from mlelab import models
from mlelab.foundations.arrays import symmetric, unpack, vector


class NegativeBinomial(models.Model):
    names = ("mean", "size")
    bounds = ("positive", "positive")
    columns = ("y",)

    def __init__(self, counts):
        self.y = np.repeat(np.arange(len(counts), dtype=float), counts)
        self.n = len(self.y)

    def evaluate(self, theta, order):
        mean = theta[..., :1]
        size = theta[..., 1:]
        y = self.y
        both = mean + size
        by_mean = y / mean - (y + size) / both
        by_size = digamma(y + size) - digamma(size) + np.log(size / both)
        by_size += (mean - y) / both
        shared = (y + size) / both**2
        size_bend = polygamma(1, y + size) - polygamma(1, size) + 1 / size - 2 / both
        information = symmetric(
            self.total(y / mean**2 - shared),
            self.total((mean - y) / both**2),
            -self.total(size_bend + shared),
        )
        score = vector(self.total(by_mean), self.total(by_size))
        return self.total(negative_binomial([mean, size], y)), score, information

    def start(self):
        return np.ones(2)


class Product(models.Model):
    """Only the product of the two parameters matters."""

    names = ("a", "b")
    n = 1

    def __init__(self, target):
        self.target = target

    def evaluate(self, theta, order):
        a, b = unpack(theta)
        error = self.target - a * b
        information = symmetric(b**2, a * b - error, a**2)
        return -1 - error**2 / 2, vector(error * b, error * a), information

    def start(self):
        return np.array([1.0, 2.0])


class PositiveMean(models.Model):
    """Normal with variance 1, and a mean that cannot be negative."""

    names = ("mean",)
    bounds = ("positive",)
    columns = ("x",)

    def __init__(self, x):
        self.x = np.array(x, dtype=float)
        self.n = len(x)

    def evaluate(self, theta, order):
        error = self.x - theta
        information = np.full((*theta.shape, 1), float(self.n))
        return -self.total(error**2) / 2, self.total(error)[..., None], information

    def start(self):
        return np.ones(1)
