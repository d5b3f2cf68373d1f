# Injected into notebooks/13_two_coins.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
trials: null  # a column, or one number for all rows
counts: null  # how many rounds each row stands for
reading: null  # decimal, encoding or sheet, if the file is ambiguous

start: [0.6, 0.5]  # of the main run
starts: [[0.6, 0.5], [0.9, 0.1], [0.2, 0.8], [0.05, 0.3], [0.7, 0.7]]  # of the grid
tolerance: 1.0e-6  # on the change in each probability; null suits the data
max_iterations: 5000
simulations: 4000
repeats: 5  # of each timing
seed: 1
