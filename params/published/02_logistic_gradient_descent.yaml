# Claims of hw3, problem 2. docs/ledger.md describes the format.
source: hw3
problem: Problem 2
parts:
  (a): Starts, steps and stopping
  (b): The algorithm
  (c): The estimate
  (d): Time, cost and iterations
  (e): Time, cost and iterations
  (f): Does the start matter?

settings:
  start: [-1, 2]
  step: 10
  starts: [[0, 0], mle, [-1, 2], [2, 2]]
  steps: [10, 15, 1]
  rule: any
  tolerance: 1e-6
  max_iterations: 10000

claims:
  figure-3:
    item: hw3-figure-3
    claim: Three starts reach the same estimate
    note: Each run, and one from the MLE, is checked to end within 0.05 standard errors of the maximum.
    check: figure
    needs: [starts, step, rule, tolerance, max_iterations]
    published: figure
  figure-4:
    item: hw3-figure-4
    claim: Three step sizes reach the same estimate, and step 10 soonest
    note: Checked likewise, and that the other two steps take over 300 iterations.
    check: figure
    needs: [starts, steps, rule, tolerance, max_iterations]
    published: figure
  estimate:
    item: hw3-table-5
    claim: Estimate
    check: equal
    needs: &main [start, step, rule, tolerance, max_iterations]
    published: {β₁: -0.79184, β₂: 1.82342}
  standard-error:
    item: hw3-table-5
    claim: Standard error
    check: equal
    needs: *main
    published: {β₁: 0.38382, β₂: 0.45622}
  interval:
    item: hw3-table-5
    claim: 95% interval
    check: erratum
    error: hw3-root-n
    needs: *main
    note: The published limits divide the standard error by √n a second time.
    columns: [from, to]
    published:
      β₁: [-0.8450347, -0.7386453]
      β₂: [1.760191, 1.886649]
  time:
    item: hw3-table-6
    claim: Seconds
    note: Hw3's text refers to this table as its table 8.
    check: timing
    needs: &grid [step, starts, steps, tolerance, max_iterations]
    published:
      from (0, 0): 0.06
      from the MLE: 0.02
      from (−1, 2): 0.06
      from (2, 2): 0.06
      step 15: 0.55
      step 1: 0.61
  flops:
    item: hw3-table-7
    claim: Flops
    check: statement
    except: {mean of the score: differs, update: equal}
    error: hw3-flop-counts
    note: Ours are those of the chapter's code, whose total is checked by counting. Hw3's mean includes a change of sign.
    published:
      probabilities: 4n + 4
      score: 9n
      mean of the score: 4
      update: 4
  flop-total:
    item: hw3-table-7
    claim: Sum of the published rows
    check: equal
    published: 13n + 12
  sign:
    item: hw3-update-sign
    claim: The update in tables 7 and 11
    note: Ours is checked to go uphill, and the published one downhill.
    check: statement
    published: θ − sS/n
  iterations:
    item: hw3-table-8
    claim: Iterations
    check: equal
    except: {"from (0, 0)": differs, from the MLE: differs}
    target: ["from (−1, 2)", "from (2, 2)", step 15, step 1]
    needs: *grid
    note: >-
      Under the rule "any". The first count is checked to be one more than ours, as it would be if the start were counted,
      though the last four are not. We have no explanation for the count from the MLE; our run is checked to converge.
    published:
      from (0, 0): 43
      from the MLE: 7
      from (−1, 2): 32
      from (2, 2): 42
      step 15: 329
      step 1: 374

corrections:
  hw3-update-sign:
    title: the update in the flop tables goes downhill
    text: >-
      The code in hw3's tables 7 and 11 negates the score and then adds it. From zero with step 10 that lowers the
      log-likelihood from <<before:5>> to <<down:5>>; the update [(2.1)](#eq-2-1) raises it to <<up:5>>. Hw3's pseudocode
      and its results match [(2.1)](#eq-2-1), so the slip is in the tables alone.
