"""A fit as an analyst wants it: the estimates, their meaning, and any misfit."""

from mlelab.tools.answer.model_choice import model_for
from mlelab.tools.answer.page import write

__all__ = ["model_for", "write"]
