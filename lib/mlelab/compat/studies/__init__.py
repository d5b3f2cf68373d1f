"""Simulations and plots that the notebooks of format version 2 import."""
