"""From a file, as people save it, to a table. `reader` is the way in."""
