# Claims of hw3, problem 2. docs/ledger.md describes the format.
source: hw3
problem: Problem 2
items:
  hw3-figure-3: hw3, Figure 3
  hw3-figure-4: hw3, Figure 4
  hw3-table-5: hw3, Table 5
  hw3-table-6: hw3, Table 6
  hw3-table-7: hw3, Table 7
  hw3-table-8: hw3, Table 8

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
    note: Each of our runs ends within 0.01 standard errors of the maximum.
    check: figure
    needs: [starts, step, rule, tolerance, max_iterations]
    published: figure
  figure-4:
    item: hw3-figure-4
    claim: Three step sizes reach the same estimate, and step 10 soonest
    note: Ours do too, and the other two step sizes take over 300 iterations, as hw3 says.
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
    note: >-
      Hw3 charges for the exponential and the division once, not for every case, and charges the score too much. Its mean
      includes a change of sign, which we do not count. We confirm our total by running the chapter's code on arrays that count
      their own operations.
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
    note: Ours goes uphill, and the published one downhill.
    check: statement
    published: θ − sS/n
  iterations:
    item: hw3-table-8
    claim: Iterations
    check: equal
    except: {from the MLE: differs}
    target: ["from (−1, 2)", "from (2, 2)", step 15, step 1]
    needs: *grid
    note: >-
      Under the rule "any". The first count includes the start, as all those of hw3's table 4 do, so we add one to ours. The last
      four equal our numbers of updates with nothing added, and hw3's table 5 is our iterate after exactly 32 updates. We cannot
      explain the count from the MLE, where the first update already meets the rule.
    published:
      from (0, 0): 43
      from the MLE: 7
      from (−1, 2): 32
      from (2, 2): 42
      step 15: 329
      step 1: 374
