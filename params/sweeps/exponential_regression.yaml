# Hw11's starts, for both of its methods.
notebook: 07_exponential_regression
grid:
  start: [[0, 0], [0, 2], [10, 10]]
  method: [newton, scoring]
