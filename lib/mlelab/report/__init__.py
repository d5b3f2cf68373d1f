"""Parameters, then papermill, then nbconvert: the build, sweeps, and the command line."""
