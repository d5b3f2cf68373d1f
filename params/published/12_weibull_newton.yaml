# Claims of tut2's Weibull exercise, which has no data or numbers. docs/ledger.md describes the format.
settings:
  start: [1, 50]
  starts: [[1, 50], [0.5, 20], [2, 50], [1, 200], [3, 10]]
  tolerance: 1e-6

claims:
  loglik:
    item: weibull-estimates
    claim: The log-likelihood that tut2 states
    check: equal
    note: Its maximum is checked against that of the library's Weibull.
    published: the Weibull's
