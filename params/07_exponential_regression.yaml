# Injected into notebooks/07_exponential_regression.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
predictors: null
counts: null  # how many cases each row stands for
intercept: null  # null adds one to your own data
event: null  # "none" if no row is censored
level: null  # the value that counts as 1
reading: null  # decimal, encoding or sheet, if the file is ambiguous

# Where the type allows it, null derives a value from the data.
start: [0, 0]  # of the main run
method: newton  # or scoring
step: grid  # or halving, or a number
starts: [[0, 0], [0, 2], [10, 10]]  # the papermill runs are these starts
methods: [newton, scoring]  # by these methods
steps: [grid, halving, 1]  # by these step rules
tolerance: 1.0e-6  # on the change in the coefficients
loglik_tolerance: 1.0e-7
max_iterations: 100
window: [[-15, 15], [-10, 10]]  # of the surfaces and maps
map_side: 50
repeats: 5  # of each timing
