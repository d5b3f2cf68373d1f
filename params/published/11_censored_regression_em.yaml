# Claims of lab11, section 3, which prints no numbers. docs/ledger.md describes the format.
source: lab11

settings:
  sigma: 1
  start: [0]
  starts: [[0], [-5], [10]]
  iterations: 50
  tolerance: 1e-6

claims:
  trace:
    item: lab11-em-trace
    claim: The trace of 50 iterations from 0
    check: figure
    needs: &run [sigma, start, iterations]
    note: On our own draw, with the E-step as lab11 derives it, and checked to end at the MLE.
    published: figure
  e-step:
    item: lab11-e-step
    claim: The E-step's value for a censored row, in the code
    check: statement
    needs: *run
    note: The printed version is checked to end at least squares on the observed rows.
    published: xθ
