# The build injects these into notebooks/13_two_coins.ipynb.
start: [0.6, 0.5]  # of the main run
starts: [[0.6, 0.5], [0.9, 0.1], [0.2, 0.8], [0.05, 0.3], [0.7, 0.7]]
tolerance: 1.0e-6  # on the change in each chance
max_iterations: 5000
simulations: 4000
seed: 1
repeats: 5  # of each timing

# To use a table of your own, name its file. The rest can usually stay at null.
data: null
response: null  # the column of heads, or successes
trials: null  # the column of tosses, or one number for all rows
counts: null  # a column that says how many rounds each row stands for
reading: null  # decimal, encoding or sheet, if the file is ambiguous
