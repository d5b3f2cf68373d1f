# Claims of tut2's Weibull exercise, which has no data or numbers. docs/ledger.md describes the format.
source: tut2
problem: The Weibull exercise
parts:
  score: The score and the information
  information: The score and the information

settings:
  start: [1, 50]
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
