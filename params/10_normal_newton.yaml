# Injected into notebooks/10_normal_newton.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
counts: null  # how many values each row stands for
reading: null  # decimal, encoding or sheet, if the file is ambiguous

# Where the type allows it, null derives a value from the data.
start: [0, 1]  # mean and variance of the main run
step: halving  # or a fixed step size
starts: [[0, 1], [1, 3], [2, 9], [2, 12], [-3, 8]]  # the grid is these starts
steps: [1, 0.5, halving]  # by these steps
tolerance: 1.0e-6  # on the change in the parameters
max_iterations: 100
window: [[-4, 8], [0.2, 16]]  # of the maps
map_side: 61
repeats: 5  # of each timing
