# Claims of hw3, problem 4, which has no tables or figures. docs/ledger.md describes the format.
source: hw3
problem: Problem 4

settings:
  start: [0, 0]
  step: 10
  batch_size: 10
  starts: [[0, 0], [-1, 2], [2, 2], [10, 10], [100, 100]]
  step_factors: [0.1, 0.5, 1, 2, 4]
  budget: 2000
  replicates: 50
  sizes: [1000, 10000, 100000, 1000000]
  seed: 1

claims:
  cost:
    item: race-costs
    claim: Flops in one update
    check: equal
    needs: [batch_size]
    note: We confirm our counts by running the chapter's code on arrays that count their own operations.
    published: SGD < gradient descent < Newton
  iterations:
    item: race-starts
    claim: Iterations
    check: equal
    needs: [starts, step, batch_size, budget]
    note: From (0, 0), with decay and averaging for SGD. Chapter 3 has hw3's own form, and its times.
    published: Newton < gradient descent < SGD
  newton-start:
    item: hw3-newton-stability
    claim: Starts from which Newton's method converges
    check: statement
    error: hw3-newton-stability
    needs: &grids [start, starts, step, step_factors, budget]
    note: Full steps arrive quickly from (0, 0), and damped Newton and gradient descent arrive from every start.
    published: from any
  newton-step:
    item: hw3-newton-stability
    claim: Steps with which Newton's method converges
    check: statement
    error: hw3-newton-stability
    needs: *grids
    published: with any
