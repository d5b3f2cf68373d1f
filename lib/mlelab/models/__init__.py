"""Likelihoods, one to a file. For your own, use `Custom` or subclass `Model`."""

from .binomial_mixture import BinomialMixture
from .censored_regression import CensoredRegression
from .custom import Custom
from .exponential import Exponential
from .exponential_regression import ExponentialRegression
from .gamma import Gamma
from .logistic import Logistic
from .normal import Normal
from .parts.model import Model
from .weibull import Weibull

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
]
