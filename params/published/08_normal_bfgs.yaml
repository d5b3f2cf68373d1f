# Claims of lab11, problem 1, which prints no numbers. docs/ledger.md describes the format.
source: lab11
problem: Problem 1

settings:
  start: [0, 1]
  starts: [[0, 1], [5, 20], [-5, 0.1], [2, 100], [1.8, 5]]
  tolerance: 1e-5
  max_iterations: 400

claims:
  estimate:
    item: normal-estimates
    claim: What BFGS finds from (0, 1), in lab11
    check: method
    needs: [start, tolerance, max_iterations]
    note: Lab11 fixes no seed and prints no result. On our own draw, SciPy and our BFGS must both match the formula.
    published: no value printed
