# Claims of tut2's Weibull exercise. docs/ledger.md describes the format.
source: tut2
problem: The Weibull exercise

settings:
  start: [1, 50]
  step: halving
  steps: [1, 0.5, halving]
  starts: [[1, 50], [0.5, 20], [2, 50], [1, 200], [3, 10]]
  tolerance: 1e-6
  max_iterations: 100
  map_side: 51

claims:
  derivatives:
    item: weibull-estimates
    claim: The score and the observed information
    check: method
    note: Tut2 leaves them as an exercise. Ours are checked against numerical derivatives.
    published: no answer printed
