# The build injects these into notebooks/01_logistic_newton.ipynb.
start: [0, 0]  # where the main run begins
step: [1, 1]  # one step size, or one for each coefficient
starts: [[0, 0], mle, [2, 2]]  # the grid is these starts
steps: [[1, 1], [0.5, 0.5], [1.5, 0.5]]  # by these steps
far_start: [100, 100]
rule: any  # stop when any criterion is met, or all
tolerance: 1.0e-6
max_iterations: 50
repeats: 5  # how often each run is timed
window: [[-6, 6], [-5, 7]]  # the area of the map of starts
map_side: 61  # starts along each side of that map
simulations: 4000
seed: 1

# To use a table of your own, name its file. The rest can usually stay at null.
data: null
response: null  # the column of outcomes
predictors: null
counts: null  # a column that says how many cases each row stands for
trials: null  # if the response is a number of successes
intercept: null  # your own data get one unless this is false
level: null  # the outcome that counts as 1
reading: null  # decimal, encoding or sheet, if the file is ambiguous
