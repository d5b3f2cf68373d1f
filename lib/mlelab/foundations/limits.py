"""Limits on what a user can ask for. Each is checked before any work is done."""

MAX_FILE_BYTES = 250_000_000
MAX_GRID_VALUES = 200
"""Entries in one list parameter, such as `starts`."""
MAX_MAP_SIDE = 300
"""Starts along each side of a map."""
MAX_COUNT = 10_000_000
"""Iterations, resamples or simulations."""
MAX_SWEEP_POINTS = 10_000
MAX_REPEATED_ROWS = 5_000_000
"""Observations that may be written out one to a row, from data that came as counts."""
MAX_YAML_BYTES = 1_000_000
MAX_YAML_DEPTH = 30
