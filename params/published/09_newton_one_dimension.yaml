# Claims of lab11, section 2 and problem 2, and of tut2. docs/ledger.md describes the format.
source: lab11 and tut2
problem: Section 2 and problem 2
items:
  lab11-tangents: lab11, tangent construction

settings:
  root_start: 3.5
  start: 0.6666666666666666
  step: halving
  starts: [0.2, 0.45, 0.55, 0.6666666666666666, 0.75, 2]
  steps: [1, 0.5, halving]
  tolerance: 1e-7
  max_iterations: 100

claims:
  tangents:
    item: lab11-tangents
    claim: Where the tangents from 3.5 lead, in lab11
    check: method
    note: Lab11 gives the code for this figure, but does not print it. We check our last guess against log 5.
    needs: &root [root_start, tolerance, max_iterations]
    published: no figure printed
  ratio:
    item: root-errors
    claim: The limit of the move over the error, in tut2
    check: equal
    needs: *root
    note: Our last ratio, with the error measured from log 5, must be within 0.001 of 1.
    published: 1
  maximum:
    item: bell-regions
    claim: The maximum found from 2/3, in lab11
    check: equal
    needs: [start, step, tolerance, max_iterations]
    note: Our last guess must be within lab11's tolerance of 0.
    published: 0
  convex:
    item: tut2-convex
    claim: The shape of f for which a root of f′ is a maximum, in tut2
    check: statement
    needs: [tolerance, max_iterations]
    published: convex
