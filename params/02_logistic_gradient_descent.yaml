# Injected into notebooks/02_logistic_gradient_descent.ipynb, whose parameters cell gives each type.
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
start: [-1, 2]  # of the main run
step: 10  # multiplies the mean gradient
starts: [[0, 0], mle, [-1, 2], [2, 2]]  # each is run with `step`
steps: [10, 15, 1]  # each is run from the first of `starts`
rule: any  # stop when any criterion is met, or all
tolerance: 1.0e-6
max_iterations: 10000
repeats: 5  # of each timing
