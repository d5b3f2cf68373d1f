# The build injects these into notebooks/08_normal_bfgs.ipynb.
start: [0, 1]  # the mean and the variance, for the main run
starts: [[0, 1], [5, 20], [-5, 0.1], [2, 100], [1.8, 5]]  # the grid
tolerance: 1.0e-5  # stop when the score is this small
max_iterations: 400
repeats: 5  # how often each run is timed

# To use a table of your own, name its file. The rest can usually stay at null.
data: null
response: null  # the column of values
counts: null  # a column that says how many values each row stands for
reading: null  # decimal, encoding or sheet, if the file is ambiguous
