"""The page that opens a chapter on a user's data: the estimates, what they mean, and whether they fit."""

from mlelab.tools.answer.page import write

__all__ = ["write"]
