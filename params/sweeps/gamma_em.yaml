# Hw3's starts for EM, at its tolerance and at a looser one.
notebook: 05_gamma_em
grid:
  start: [[2, 2], [100, 100], [160, 10], [10, 10]]
  tolerance: [1e-3, 1e-6]
