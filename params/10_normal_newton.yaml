# The build injects these into notebooks/10_normal_newton.ipynb.
start: [0, 1]  # the mean and the variance, for the main run
step: halving  # or a fixed step size, such as 1
starts: [[0, 1], [1, 3], [2, 9], [2, 12], [-3, 8]]  # the grid is these starts
steps: [1, 0.5, halving]  # by these steps
tolerance: 1.0e-6  # stop when a move is this short
max_iterations: 100
window: [[-4, 8], [0.2, 16]]  # the area of the maps
map_side: 61  # starts along each side of the map of starts
repeats: 5  # how often the main run is timed

# To use a table of your own, name its file. The rest can usually stay at null.
data: null
response: null  # the column of values
counts: null  # a column that says how many values each row stands for
reading: null  # decimal, encoding or sheet, if the file is ambiguous
