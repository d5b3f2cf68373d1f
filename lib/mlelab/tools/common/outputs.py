"""How a notebook hands its results to the report."""

MIME = "application/vnd.mlelab+json"
"""The type of the outputs through which a notebook speaks to the report."""
