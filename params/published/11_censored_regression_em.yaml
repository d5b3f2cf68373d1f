# Claims of lab11, section 3, which prints no numbers. docs/ledger.md describes the format.
source: lab11
problem: Section 3
items:
  lab11-em-trace: lab11, EM trace

settings:
  sigma: 1
  start: [0]
  starts: [[0], [-5], [10]]
  iterations: 50
  tolerance: 1e-6
  max_iterations: 2000
  simulations: 2000
  seed: 1

claims:
  trace:
    item: lab11-em-trace
    claim: The trace of 50 iterations from 0
    check: method
    needs: [sigma, start, iterations]
    note: The lab gives code for this plot, but never prints it. Ours is on our own draw, and ends at the MLE.
    published: code only
