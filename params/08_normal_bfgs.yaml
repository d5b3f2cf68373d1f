# Injected into notebooks/08_normal_bfgs.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
counts: null  # how many values each row stands for
reading: null  # decimal, encoding or sheet, if the file is ambiguous

# Where the type allows it, null derives a value from the data.
start: [0, 1]  # mean and variance of the main run
starts: [[0, 1], [5, 20], [-5, 0.1], [2, 100], [1.8, 5]]  # the grid
tolerance: 1.0e-5  # on the score
max_iterations: 400
repeats: 5  # of each timing
