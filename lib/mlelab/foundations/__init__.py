"""What the rest is built on: array helpers, errors, limits, escaping, and where files are."""
