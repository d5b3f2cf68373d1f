# Hw3's starts by its step sizes, for gradient descent.
notebook: 02_logistic_gradient_descent
grid:
  start: [[0, 0], mle, [-1, 2], [2, 2]]
  step: [1, 10, 15]
