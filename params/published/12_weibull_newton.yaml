# Claims of tut2's Weibull exercise, which has no data or numbers. docs/ledger.md describes the format.
source: tut2

settings:
  start: [1, 50]
  starts: [[1, 50], [0.5, 20], [2, 50], [1, 200], [3, 10]]
  tolerance: 1e-6

claims:
  loglik:
    item: weibull-estimates
    claim: The maximum of the log-likelihood that tut2 states
    check: method
    note: Checked against that of the library's Weibull.
    published: no value printed
