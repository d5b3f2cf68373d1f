# Injected into notebooks/01_logistic_newton.ipynb, whose parameters cell gives each type.
data: null  # your own table; null is the bundled one
response: null  # column names; null looks for the usual ones
predictors: null
counts: null  # how many cases each row stands for
trials: null  # if the response is a number of successes
intercept: null  # null adds one to your own data
level: null  # the value that counts as 1
reading: null  # decimal, encoding or sheet, if the file is ambiguous

# Where the type allows it, null derives a value from the data.
start: [0, 0]  # of the main run
step: [1, 1]  # one number, or one for each coefficient
starts: [[0, 0], mle, [2, 2]]  # the grid is these starts
steps: [[1, 1], [0.5, 0.5], [1.5, 0.5]]  # by these steps
rule: any  # stop when any criterion is met, or all
tolerance: 1.0e-6
max_iterations: 50
far_start: [100, 100]
window: [[-6, 6], [-5, 7]]  # of the map of starts
map_side: 61
simulations: 4000
repeats: 5  # of each timing
seed: 1
