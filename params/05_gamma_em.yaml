# The build injects these into notebooks/05_gamma_em.ipynb.
start: [2, 2]  # the shape and the scale, for the main run
starts: [[2, 2], [100, 100], [160, 10], [10, 10]]
tolerance: 1.0e-6  # on the change in each parameter
max_iterations: 2000
probe: [10, 15]  # a shape and scale at which to try finite differences
window: [[1, 200], [1, 200]]  # the area of the map of starts
resamples: 4000  # simulated tests, to check the standard errors
repeats: 5  # of each timing
seed: 1

# To use a table of your own, name its file. The rest can usually stay at null.
data: null
response: null  # the column of times
event: null  # the column that marks failures; "none" if all rows are
counts: null  # a column that says how many units each row stands for
level: null  # the value that marks a failure
units: null  # for a bare list of failure times: how many were tested
cutoff: null  # and when the test ended
reading: null  # decimal, encoding or sheet, if the file is ambiguous
