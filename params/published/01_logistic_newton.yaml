# Claims of hw3, problem 1. docs/ledger.md describes the format.
source: hw3
problem: Problem 1
parts:
  (a): Starts, steps and stopping
  (b): The algorithm
  (c): The estimate
  (d): Time, cost and iterations
  (e): Time, cost and iterations
  (f): Does the start matter?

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

claims:
  figure-1:
    item: hw3-figure-1
    claim: Three starts reach the same estimate
    note: Each run is checked to end within 0.01 standard errors of the maximum, in under 10 iterations.
    check: figure
    needs: [starts, step, rule, tolerance, max_iterations]
    published: figure
  figure-2:
    item: hw3-figure-2
    claim: Three step sizes reach the same estimate, and full steps soonest
    note: Checked likewise. The published caption speaks of starts, but it is the step that varies.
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
    note: Ours are those of the chapter's code, whose total is checked by counting.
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
    check: differs
    needs: *grid
    note: >-
      Under the rule "any". Four counts are checked to be exactly one more than ours, as when the start is counted. The run
      from the MLE was published at a tolerance of 1e-20, where rounding decides; ours is checked to converge.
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
      still fail, while the same directions, halved, are checked to converge.
    published: fails

corrections:
  hw3-intervals:
    title: the published intervals are far too narrow
    text: >-
      Hw3 forms each interval as $\hat\theta_j \pm 1.96\,\mathrm{se}_j/\sqrt n$. But $J$ is a sum over all $n$ cases, so the
      standard error has already shrunk by $\sqrt n$. Dividing again makes the interval <<ratio:2>> times too narrow:
      <<theirs:3>> for the first coefficient, where <<ours:3>> is right. [Table](#logistic-coverage) shows the price. Hw3's
      tables 5, 9 and 13 use the same formula.
    headline: Hw3's 95% intervals are <<ratio:2>> times too narrow, and cover the truth <<covered:%>> of the time.
  hw3-stopping-rule:
    title: the counts come from the loose rule
    text: >-
      Hw3 says that a run stops when all three criteria hold. Its full-step counts fit either rule, depending on whether the
      start is counted, so the other steps decide the matter. Counting the start, *any* gives <<any>>, as published, where
      *all* gives <<all>>. That is why this chapter and the next two use *any*. The library's default is *all*.
  hw3-flops:
    title: elementwise work is not constant
    text: >-
      The published table charges a few flops for the probabilities' exponentials and for the weights, but each is done once
      for every case, and so grows with $n$. It also charges the score too much and the information too little, and its rows
      add up to <<summed>>, not to the total printed. Its conclusion, that the cost is of order $n$, stands, provided that the
      diagonal matrix in its code is not multiplied out as a dense one.
