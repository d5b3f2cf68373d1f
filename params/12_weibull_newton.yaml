# Injected into notebooks/12_weibull_newton.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
counts: null  # how many units each row stands for
event: null  # "none" if no row is censored
level: null  # the value that counts as 1
units: null  # with cutoff, for a bare list of failure times
cutoff: null
reading: null  # decimal, encoding or sheet, if the file is ambiguous

# Where the type allows it, null derives a value from the data.
start: [1, 50]  # shape and scale of the main run
step: halving  # or a number
starts: [[1, 50], [0.5, 20], [2, 50], [1, 200], [3, 10]]  # the grid is these starts
steps: [1, 0.5, halving]  # by these steps
tolerance: 1.0e-6  # on the change in the parameters
max_iterations: 100
map_side: 51
repeats: 5  # of each timing
