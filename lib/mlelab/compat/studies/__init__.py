"""Simulations and plots that belong to one or two chapters, and are too long for their cells."""
