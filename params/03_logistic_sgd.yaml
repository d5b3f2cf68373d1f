# The build injects these into notebooks/03_logistic_sgd.ipynb.
start: [0, 0]  # of the main run
step: 0.05  # multiplies the batch's mean score
batch_size: 10
starts: [[0, 0], [-1, 2], [10, 10]]  # the grid is these starts
steps: [0.05, 0.07]  # by these step sizes
batch_sizes: [10, 50]  # by these batch sizes
rule: any  # stop when any criterion is met, or all
tolerance: 1.0e-6
max_iterations: 10000
replicates: 30  # runs of each setting, with different batches
decay: 0.6  # a decaying step size is s / k**decay at iteration k
budget: 3000  # iterations of the last experiment, with batches of one case
long_run: 12000  # iterations of the other runs that have no stopping rule
repeats: 3  # of each timing of an iteration
seed: 3

# To use a table of your own, name its file. The rest can usually stay at null.
data: null
response: null  # the column of outcomes
predictors: null
counts: null  # a column that says how many cases each row stands for
trials: null  # if the response is a number of successes
intercept: null  # your own data get one unless this is false
level: null  # the outcome that counts as 1
reading: null  # decimal, encoding or sheet, if the file is ambiguous
standardise: null  # null does so if the predictors are badly scaled
