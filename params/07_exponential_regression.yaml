# Injected into notebooks/07_exponential_regression.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
predictors: null
intercept: null  # null adds one to your own data
event: null  # "none" if no row is censored
level: null  # the value that counts as 1
reading: null  # decimal, encoding or sheet, if the file is ambiguous

# Where the type allows it, null derives a value from the data.
start: [0, 0]  # of the main run
method: newton  # of the main run
step: grid
starts: [[0, 0], [0, 2], [10, 10]]
steps: [0.5, 1, halving, grid]
tolerance: 1e-6  # on the change in the coefficients
loglik_tolerance: 1e-7
max_iterations: 100
window: [[-15, 15], [-10, 10]]  # of the surfaces and the map of starts
map_side: 50
repeats: 5  # of each timing
