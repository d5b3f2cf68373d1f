# The build injects these into notebooks/09_newton_one_dimension.ipynb.
root_start: 3.5  # where the search for a root begins
start: 0.6666666666666666  # 2/3, where the search for a maximum begins
step: halving  # or a fixed step size, such as 1
starts: [0.2, 0.45, 0.55, 0.6666666666666666, 0.75, 2]  # the grid is these starts
steps: [1, 0.5, halving]  # by these steps
tolerance: 1.0e-7
max_iterations: 100
repeats: 5  # how often the search is timed
