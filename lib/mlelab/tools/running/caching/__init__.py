"""Keep executed notebooks, under one rule: a build gives what `--force` would give."""
