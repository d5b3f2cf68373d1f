"""A fit as an analyst wants it: the estimates, their meaning, and any misfit.

model_choice   builds the model for a table, and rewords its refusals
description    fits it, and holds all that is said of the fit
console, page  show that description, as text and as a page
lifetimes      compares the exponential, Weibull and gamma laws
residuals      sets each row against the fit
misfit         tests of fit in general
assessment     the tests that suit each model, and what to try if one fails
pictures       the plot that suits each model
nonparametric  survival curves that assume no law, for those plots
"""

from mlelab.tools.answer.model_choice import model_for
from mlelab.tools.answer.page import write

__all__ = ["model_for", "write"]
