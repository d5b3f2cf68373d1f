# Injected into notebooks/04_logistic_comparison.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
predictors: null
counts: null  # how many cases each row stands for
trials: null  # if the response is a number of successes
intercept: null  # null adds one to your own data
level: null  # the value that counts as 1
reading: null  # decimal, encoding or sheet, if the file is ambiguous
standardise: null  # null does so if the predictors are badly scaled

method: sgd  # the run that a sweep reports
methods: [newton, gradient]  # the grid is these by the starts

# Where the type allows it, null derives a value from the data.
start: [0, 0]  # of the race
step: 10  # for gradient descent, and the first step of SGD
batch_size: 10
starts: [[0, 0], [-1, 2], [2, 2], [10, 10], [100, 100]]
step_factors: [0.1, 0.5, 1, 2, 4]  # each multiplies a method's usual step
budget: 2000  # iterations allowed to the gradient methods
sizes: [1000, 10000, 100000, 1000000]  # of the simulated data sets
repeats: 3  # of each timing
seed: 1
