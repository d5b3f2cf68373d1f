"""A project's notebooks, and the parameter values that they run with."""
