# Claims of hw3, problem 1. docs/ledger.md describes the format.
source: hw3
problem: Problem 1
items:
  hw3-figure-1: hw3, Figure 1
  hw3-figure-2: hw3, Figure 2
  hw3-table-1: hw3, Table 1
  hw3-table-2: hw3, Table 2
  hw3-table-3: hw3, Table 3
  hw3-table-4: hw3, Table 4

settings:
  start: [0, 0]
  step: [1, 1]
  starts: [[0, 0], mle, [2, 2]]
  steps: [[1, 1], [0.5, 0.5], [1.5, 0.5]]
  rule: any
  tolerance: 1e-6
  max_iterations: 50
  far_start: [100, 100]
  window: [[-6, 6], [-5, 7]]
  map_side: 61
  simulations: 4000
  seed: 1

claims:
  figure-1:
    item: hw3-figure-1
    claim: Three starts reach the same estimate
    note: Each of our runs ends within 0.01 standard errors of the maximum, in under 10 iterations.
    check: figure
    needs: [starts, step, rule, tolerance, max_iterations]
    published: figure
  figure-2:
    item: hw3-figure-2
    claim: Three step sizes reach the same estimate, and full steps soonest
    note: The published caption speaks of starts, but it is the step that varies.
    check: figure
    needs: [start, steps, rule, tolerance, max_iterations]
    published: figure
  estimate:
    item: hw3-table-1
    claim: Estimate
    check: equal
    target: true
    needs: &main [start, step, rule, tolerance, max_iterations]
    published: {β₁: -0.79112, β₂: 1.82252}
  standard-error:
    item: hw3-table-1
    claim: Standard error
    check: equal
    target: true
    needs: *main
    published: {β₁: 0.38380, β₂: 0.45617}
  interval:
    item: hw3-table-1
    claim: 95% interval
    check: erratum
    error: hw3-root-n
    needs: *main
    note: The published limits divide the standard error by √n a second time.
    columns: [from, to]
    published:
      β₁: [-0.844312, -0.737928]
      β₂: [1.759298, 1.885742]
  time:
    item: hw3-table-2
    claim: Seconds
    note: Hw3's text refers to this table as its table 4.
    check: timing
    needs: &grid [start, step, starts, steps, tolerance, max_iterations]
    published:
      from (0, 0): 0.02
      from the MLE: <0.01
      from (2, 2): 0.04
      step (0.5, 0.5): 0.07
      step (1.5, 0.5): 0.08
  flops:
    item: hw3-table-3
    claim: Flops
    check: statement
    except: {update: equal}
    error: hw3-flop-counts
    note: We confirm our total by running the chapter's code on arrays that count their own operations.
    published:
      probabilities: 4n + 4
      score: 9n
      weights: 4
      information and solve: 6n + 8/3 + 4
      update: 4
  flop-total:
    item: hw3-table-3
    claim: Sum of the published rows
    error: hw3-table-3-sum
    check: statement
    published: 19n + 20.67
  iterations:
    item: hw3-table-4
    claim: Iterations
    check: equal
    except: {from the MLE: band}
    needs: *grid
    note: >-
      We count as hw3 does, with the start as an iteration. From the MLE, hw3 used a tolerance of 1e-20, at which rounding
      ends the run; the band is the range of 50 such runs.
    published:
      from (0, 0): 5
      from the MLE: 3
      from (2, 2): 9
      step (0.5, 0.5): 14
      step (1.5, 0.5): 14
  rule:
    item: hw3-stopping-rule
    claim: Criteria that must hold for a run to stop
    check: statement
    needs: *grid
    note: We give the rule that explains the published counts.
    published: all
  far-start:
    item: logistic-start-map
    claim: Full steps from (100, 100)
    check: equal
    needs: [far_start]
    note: >-
      Hw3 reports trouble in evaluating the log-likelihood, where probabilities round to 1. Without that trouble full steps
      still fail, while the same directions, halved, converge.
    published: fails
