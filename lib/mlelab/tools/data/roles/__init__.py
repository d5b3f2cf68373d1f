"""Which column of a table plays which part, and when to ask. `rule` is the way in."""
