# Claims of lab11, problem 3, which prints no numbers. docs/ledger.md describes the format.
source: lab11
problem: Problem 3

settings:
  start: [0, 1]
  step: halving
  starts: [[0, 1], [1, 3], [2, 9], [2, 12], [-3, 8]]
  steps: [1, 0.5, halving]
  tolerance: 1e-6
  max_iterations: 100
  window: [[-4, 8], [0.2, 16]]
  map_side: 61

claims:
  estimate:
    item: normal-newton-estimates
    claim: What Newton's method with halving finds from (0, 1), in lab11
    check: method
    needs: [start, step, tolerance, max_iterations]
    note: Lab11 fixes no seed and prints no result. On our own draw, the estimate must match the formula.
    published: no value printed
