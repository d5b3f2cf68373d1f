# The build injects these into notebooks/12_weibull_newton.ipynb.
start: [1, 50]  # the shape and scale at which the main run begins
step: halving  # or a fixed step size
starts: [[1, 50], [0.5, 20], [2, 50], [1, 200], [3, 10]]
steps: [1, 0.5, halving]  # the steps to compare
tolerance: 1.0e-6  # on the change in the parameters
max_iterations: 100
map_side: 51  # starts along each side of the map of starts
repeats: 5  # of each timing

# To use a table of your own, name its file. The rest can usually stay at null.
data: null
response: null  # the column of times
event: null  # the column that marks failures; "none" if all rows failed
level: null  # the value in that column that means a failure
counts: null  # a column that says how many units each row stands for
units: null  # for a bare list of failure times: the number on test
cutoff: null  # and the time at which the test ended
reading: null  # decimal, encoding or sheet, if the file is ambiguous
