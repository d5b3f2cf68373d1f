# Claims of hw3, problem 5. docs/ledger.md describes the format.
source: hw3

settings:
  start: [2, 2]
  starts: [[2, 2], [100, 100], [160, 10], [10, 10]]
  tolerance: 1e-6
  max_iterations: 2000
  probe: [10, 15]
  window: [[1, 200], [1, 200]]
  resamples: 4000

claims:
  censored:
    item: gamma-survival
    claim: Bulbs still working at the end
    check: equal
    published: 101
  equation-7:
    item: hw3-equation-7
    claim: The survivors' share of the sum of logs, in equation 7
    check: statement
    note: The MLE is a fixed point of EM with our term, and not with the published one.
    published: log(W·C₁)
  shifted:
    item: hw3-equation-7
    claim: The distribution of a survivor's lifetime
    check: statement
    published: shifted
  figure-8:
    item: hw3-figure-8
    claim: Far-apart starts reach the same estimate
    check: figure
    needs: &grid [starts, tolerance, max_iterations]
    note: We add the start (10, 10), which the text mentions.
    published: figure
  figure-9:
    item: hw3-figure-9
    claim: The increment below which the forward difference worsens
    check: band
    needs: [probe]
    note: This depends on rounding. The band is a factor of 10 either side of our best increment.
    published: 1e-8
  estimate:
    item: hw3-table-13
    claim: Estimate
    check: differs
    within: 0.0003
    needs: *grid
    note: Checked to agree within 0.0003; inexact steps would explain the difference. Hw3's caption says SGD by mistake.
    columns: [α, β]
    published:
      from (2, 2): [11.50831, 15.87788]
      from (100, 100): [11.50831, 15.87788]
      from (160, 10): [11.50823, 15.878]
  standard-error:
    item: hw3-table-13
    claim: Standard error
    check: erratum
    within: 0.00003
    note: The replay is within 0.00003, probably no closer because the original took a second difference.
    published: {α: 0.03676996, β: 0.07313391}
  interval:
    item: hw3-table-13
    claim: 95% interval
    check: erratum
    within: 0.0002
    note: The published standard error, divided by √n again. The replay is within 0.0002, as the estimates are.
    columns: [from, to]
    published:
      α: [11.50413, 11.51245]
      β: [15.86964, 15.88619]
  time:
    item: hw3-table-14
    claim: Seconds
    note: Hw3's text refers to this table as its table 16.
    check: timing
    needs: *grid
    published:
      from (2, 2): 8.48
      from (100, 100): 1.61
      from (160, 10): 7.36
  flops:
    item: hw3-table-15
    claim: Flops
    check: differs
    note: We integrate instead of differencing, and solve for the M-step instead of evaluating Q. The published rows are checked against their total.
    published:
      mean of T, incomplete gammas: 3
      mean of T, ratio: 1
      mean of log T, difference: 6
      mean of log T, the rest: 4
      Q, constants: 5
      Q, failures: 2n + 6
      Q, survivors' logs: 4
      Q, survivors' times: 2
  flop-total:
    item: hw3-table-15
    claim: Sum of the published rows
    check: equal
    published: 2n + 31
  table-15-sign:
    item: hw3-table-15
    claim: The survivors' term in Q
    check: statement
    note: The MLE is a fixed point of EM with our sign, and not with the published one.
    published: −W(α − 1)C₁
  iterations:
    item: hw3-table-16
    claim: Iterations
    check: differs
    needs: *grid
    note: Our steps are exact, and each run is checked to converge. The last count is from the text, which says "about".
    published:
      from (2, 2): 145
      from (100, 100): 145
      from (160, 10): 119
      from (10, 10): 97
