# Injected into notebooks/11_censored_regression_em.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
predictors: null
intercept: null  # null adds one to your own data
event: null  # "none" if no row is censored from above
floor: null  # responses at or below it are censored from below
counts: null  # how many cases each row stands for
level: null  # the value that counts as 1
reading: null  # decimal, encoding or sheet, if the file is ambiguous

# Where the type allows it, null derives a value from the data.
sigma: 1  # of the noise
start: [0]  # the coefficients of the main run
starts: [[0], [-5], [10]]
iterations: 50  # of the traced runs, which have no stopping rule
tolerance: 1.0e-6  # on the change in each coefficient
max_iterations: 2000
simulations: 2000
repeats: 5  # of each timing
seed: 1
