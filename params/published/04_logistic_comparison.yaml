# Claims of hw3, problem 4, which has no tables or figures. docs/ledger.md describes the format.
source: hw3
problem: Problem 4
parts:
  stability: Stability
  cost: Three speeds
  recommendation: What to take away

settings:
  start: [0, 0]
  step: 10
  batch_size: 10
  starts: [[0, 0], [-1, 2], [2, 2], [10, 10], [100, 100]]
  step_factors: [0.1, 0.5, 1, 2, 4]
  budget: 2000
  sizes: [1000, 10000, 100000, 1000000]

claims:
  cost:
    item: race-costs
    claim: Flops in one update
    check: equal
    needs: [batch_size]
    note: SGD's is checked to be less than half of gradient descent's, as it is only when the batch is small.
    published: SGD < gradient descent < Newton
  iterations:
    item: race-starts
    claim: Iterations
    check: equal
    needs: [starts, step, batch_size, budget]
    note: From (0, 0), with SGD in its mended form. Chapter 3 has hw3's own form, and its times.
    published: Newton < gradient descent < SGD
  newton-start:
    item: hw3-newton-stability
    claim: Starts from which Newton's method converges
    check: statement
    error: hw3-newton-stability
    needs: &grids [start, starts, step, step_factors, budget]
    note: Full steps are checked to arrive quickly from (0, 0), and damped Newton and gradient descent to arrive from every start.
    published: from any
  newton-step:
    item: hw3-newton-stability
    claim: Steps with which Newton's method converges
    check: statement
    error: hw3-newton-stability
    needs: *grids
    published: with any

corrections:
  hw3-newton-stability:
    title: Newton's method is the fastest, but not the most forgiving
    needs: *grids
    text: >-
      Hw3's problem 4 says that Newton's method converges quickly whatever the start and step. That is true of those that it tried, but
      drops the caveat about far starts that its problem 1 had made. With full steps it fails from <<starts>>, where gradient descent
      arrives; from (0, 0) it fails with the steps <<steps>>. Hw3 also finds SGD the most sensitive to its step. That is SGD with a constant
      step; for the decaying step that it proposes, see [Table](#race-steps).
