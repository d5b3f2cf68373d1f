"""Likelihoods, one to a file. For your own, use `Custom` or subclass `Model`."""

from mlelab.models.binomial_mixture import BinomialMixture
from mlelab.models.censored_regression import CensoredRegression
from mlelab.models.custom import Custom
from mlelab.models.exponential import Exponential
from mlelab.models.exponential_regression import ExponentialRegression
from mlelab.models.gamma import Gamma
from mlelab.models.logistic import Logistic
from mlelab.models.normal import Normal
from mlelab.models.shared.model import Model
from mlelab.models.weibull import Weibull
from mlelab.models.weibull_regression import WeibullRegression

__all__ = [
    "BinomialMixture",
    "CensoredRegression",
    "Custom",
    "Exponential",
    "ExponentialRegression",
    "Gamma",
    "Logistic",
    "Model",
    "Normal",
    "Weibull",
    "WeibullRegression",
]
