# Injected into notebooks/13_two_coins.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
trials: null  # a column, or one number for all rows
reading: null  # decimal, encoding or sheet, if the file is ambiguous

start: [0.6, 0.5]  # of the main run
starts: [[0.6, 0.5], [0.9, 0.1], [0.2, 0.8], [0.05, 0.3], [0.7, 0.7]]
tolerance: 1e-6  # on the change in each probability
max_iterations: 5000
repeats: 5  # of each timing
