# Injected into notebooks/06_exponential_em_bootstrap.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
event: null  # "none" if no row is censored
counts: null  # how many units each row stands for
level: null  # the value that counts as 1
units: null  # with cutoff, for a bare list of failure times
cutoff: null
reading: null  # decimal, encoding or sheet, if the file is ambiguous

# Where the type allows it, null derives a value from the data.
start: 50  # of the main run
starts: [50, 1000]  # one from the failures alone is added
tolerance: 1.0e-6  # on the change in the mean
max_iterations: 10000
resamples: 100000
parametric_resamples: 10000
coverage_units: 100  # in each simulated test
simulations: 1500  # of such tests
repeats: 5  # of each timing
seed: 1
