# Injected into notebooks/03_logistic_sgd.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
predictors: null
counts: null  # how many cases each row stands for
trials: null  # if the response is a number of successes
intercept: null  # null adds one to your own data
level: null  # the value that counts as 1
reading: null  # decimal, encoding or sheet, if the file is ambiguous
standardise: null  # null does so if the predictors are badly scaled

# Where the type allows it, null derives a value from the data.
start: [0, 0]  # of the main run
step: 0.05  # multiplies the batch's mean gradient
batch_size: 10
starts: [[0, 0], [-1, 2], [10, 10]]  # each is run with `step`
steps: [0.05, 0.07]  # each is run from `start`
batch_sizes: [10, 50]
rule: any  # stop when any criterion is met, or all
tolerance: 1.0e-6
max_iterations: 10000
replicates: 30  # runs of each setting, with different batches
decay: 0.6  # a decaying step falls as the iteration to this power
budget: 3000  # iterations for the runs that have no stopping rule
repeats: 3  # of each timing of an iteration
seed: 3
