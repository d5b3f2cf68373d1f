# Hw3's starts by its step sizes, for Newton's method.
notebook: 01_logistic_newton
grid:
  start: [[0, 0], mle, [2, 2], [100, 100]]
  step: [[1, 1], [0.5, 0.5], [1.5, 0.5]]
