# The build injects these into notebooks/06_exponential_em_bootstrap.ipynb.
start: 50  # of the main run
starts: [50, 1000]  # the starts to compare
tolerance: 1.0e-6  # on the change in the mean
max_iterations: 10000
resamples: 100000  # for the bootstrap
parametric_resamples: 10000
simulations: 1500  # whole tests, on which to try the intervals
coverage_units: 100  # in each of those tests
repeats: 5  # of the timing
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
