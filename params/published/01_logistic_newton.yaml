# Claims of hw3, problem 1. docs/ledger.md describes the format.
source: hw3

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
    check: figure
    needs: [starts, step, rule, tolerance, max_iterations]
    published: figure
  figure-2:
    item: hw3-figure-2
    claim: Three step sizes reach the same estimate
    note: The published caption speaks of starts, but it is the step that varies.
    check: figure
    needs: [start, steps, rule, tolerance, max_iterations]
    published: figure
  estimate:
    item: hw3-table-1
    claim: Estimate
    check: equal
    needs: &main [start, step, rule, tolerance, max_iterations]
    published: {β₁: -0.79112, β₂: 1.82252}
  standard-error:
    item: hw3-table-1
    claim: Standard error
    check: equal
    needs: *main
    published: {β₁: 0.38380, β₂: 0.45617}
  interval:
    item: hw3-table-1
    claim: 95% interval
    check: erratum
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
    note: >-
      We give the count for hw3's own formulas, at a multiply-add for each entry of a matrix product. The table shows our
      code, which spends a little more to guard against rounding, and whose total is checked by counting.
    published:
      probabilities: 4n + 4
      score: 9n
      weights: 4
      information and solve: 6n + 8/3 + 4
      update: 4
  flop-total:
    item: hw3-table-3
    claim: Sum of the published rows
    check: statement
    published: 19n + 20.67
  iterations:
    item: hw3-table-4
    claim: Iterates, counting the start
    check: equal
    except: {from the MLE: differs}
    needs: *grid
    note: Under the rule "any". The run from the MLE was published at a tolerance of 1e-20, where rounding decides.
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
    note: We give the rule that explains more of the published counts.
    published: all
  far-start:
    item: logistic-start-map
    claim: Full steps from (100, 100)
    check: equal
    needs: [far_start]
    note: Hw3 reports trouble in evaluating the log-likelihood. Without overflow the run still fails.
    published: fails
