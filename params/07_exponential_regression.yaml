# The build injects these into notebooks/07_exponential_regression.ipynb.
start: [0, 0]  # of the main run
method: newton  # or "scoring"
step: grid  # or "halving", or a fixed step size
starts: [[0, 0], [0, 2], [10, 10]]  # the starts to compare
methods: [newton, scoring]
steps: [grid, halving, 1]
tolerance: 1.0e-6  # on the change in the coefficients
loglik_tolerance: 1.0e-7  # on the change in the log-likelihood
max_iterations: 100
window: [[-15, 15], [-10, 10]]  # the area of the maps of starts
map_side: 50  # starts along each side of a map
repeats: 5  # of each timing

# To use a table of your own, name its file. The rest can usually stay at null.
data: null
response: null  # the column of times
predictors: null
event: null  # the column that marks failures; "none" if all rows failed
level: null  # the value in that column that means a failure
counts: null  # a column that says how many cases each row stands for
intercept: null  # your own data get one unless this is false
reading: null  # decimal, encoding or sheet, if the file is ambiguous
