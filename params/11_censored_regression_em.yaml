# The build injects these into notebooks/11_censored_regression_em.ipynb.
sigma: 1  # the standard deviation of the noise, taken as known
start: [0]  # the coefficients, for the main run
starts: [[0], [-5], [10]]  # the starts to compare
iterations: 50  # of the traced run, which has no stopping rule
tolerance: 1.0e-6  # on the change in each coefficient
max_iterations: 2000
simulations: 2000
repeats: 5  # of the timing
seed: 1

# To use a table of your own, name its file. The rest can usually stay at null.
data: null
response: null  # the column of responses
predictors: null
intercept: null  # your own data get one unless this is false
event: null  # the column that marks observed rows; "none" if all are
floor: null  # responses at or below it are censored from below
counts: null  # a column that says how many cases each row stands for
level: null  # the value that marks an observed row
reading: null  # decimal, encoding or sheet, if the file is ambiguous
