"""The `mlelab` command, with a file for each thing that it does."""
