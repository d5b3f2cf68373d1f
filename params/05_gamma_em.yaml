# Injected into notebooks/05_gamma_em.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
event: null  # "none" if no row is censored
counts: null  # how many units each row stands for
level: null  # the value that counts as 1
units: null  # with cutoff, for a bare list of failure times
cutoff: null
reading: null  # decimal, encoding or sheet, if the file is ambiguous

# Where the type allows it, null derives a value from the data.
start: [2, 2]  # shape and scale
starts: [[2, 2], [100, 100], [160, 10], [10, 10]]
tolerance: 1.0e-6  # on the change in each parameter
max_iterations: 2000
probe: [10, 15]  # a shape and scale at which to try finite differences
window: [[1, 200], [1, 200]]  # of the map of starts
resamples: 4000
repeats: 5  # of each timing
seed: 1
