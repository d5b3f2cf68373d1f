# The build injects these into notebooks/02_logistic_gradient_descent.ipynb.
start: [-1, 2]  # of the main run
step: 10  # multiplies the mean score
starts: [[0, 0], mle, [-1, 2], [2, 2]]  # the grid is these starts
steps: [10, 15, 1]  # by these step sizes
rule: any  # stop when any criterion is met, or all
tolerance: 1.0e-6
max_iterations: 10000
repeats: 5  # of each timing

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
