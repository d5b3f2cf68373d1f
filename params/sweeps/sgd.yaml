# Hw3's batch sizes, starts and step sizes, for SGD. Add `seed: [1, 2, 3]` to see how much is luck.
notebook: 03_logistic_sgd
grid:
  batch_size: [10, 50]
  start: [[0, 0], [-1, 2], [10, 10]]
  step: [0.05, 0.07]
