# Injected into notebooks/09_newton_one_dimension.ipynb, whose parameters cell gives each type.
start: 0.6666666666666666  # of the main run, which maximises exp(-x²)
step: halving  # or a fixed step size
starts: [0.2, 0.45, 0.55, 0.6666666666666666, 0.75, 2]  # the grid is these starts
steps: [1, 0.5, halving]  # by these steps
root_start: 3.5  # for the root of exp(x) - 5
tolerance: 1.0e-7
max_iterations: 100
repeats: 5  # of each timing
