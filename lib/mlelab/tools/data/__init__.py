"""From a file, or a bundled set, to the arrays that a model takes."""
