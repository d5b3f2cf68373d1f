# The build injects these into notebooks/04_logistic_comparison.ipynb.
start: [0, 0]  # of the race
step: 10  # gradient descent's step size, and SGD's first one
batch_size: 10
starts: [[0, 0], [-1, 2], [2, 2], [10, 10], [100, 100]]
step_factors: [0.1, 0.5, 1, 2, 4]  # multiples of the usual step size
budget: 2000  # iterations allowed to the gradient methods
replicates: 50  # runs of SGD, with different batches
sizes: [1000, 10000, 100000, 1000000]  # of simulated data sets
repeats: 3  # of each timing
seed: 1
method: sgd  # the run that a grid or a sweep reports
methods: [newton, gradient, sgd]  # the grid is the starts by these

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
