# Claims of hw3, problem 5. docs/ledger.md describes the format.
source: hw3
problem: Problem 5
items:
  hw3-figure-8: hw3, Figure 8
  hw3-figure-9: hw3, Figure 9
  hw3-table-13: hw3, Table 13
  hw3-table-14: hw3, Table 14
  hw3-table-15: hw3, Table 15
  hw3-table-16: hw3, Table 16

settings:
  start: [2, 2]
  starts: [[2, 2], [100, 100], [160, 10], [10, 10]]
  tolerance: 1e-6
  max_iterations: 2000
  probe: [10, 15]
  window: [[1, 200], [1, 200]]
  resamples: 4000
  seed: 1

claims:
  censored:
    item: gamma-data
    claim: Bulbs still working at the end
    check: input
    target: true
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
    note: The E-step that leaves the MLE fixed gives a survivor less than half a fresh lifetime.
    published: shifted
  figure-8:
    item: hw3-figure-8
    claim: Far-apart starts reach the same estimate
    check: figure
    needs: &grid [starts, tolerance, max_iterations]
    note: All our runs converge. We add the start (10, 10), which the text mentions.
    published: figure
  figure-9:
    item: hw3-figure-9
    claim: At two points, the forward difference worsens below an increment of about 1e-8
    check: figure
    needs: [probe]
    note: The best increment depends on rounding. At both points, ours lies between 1e-9 and 3e-7.
    published: figure
  second-difference:
    item: hw3-second-difference
    claim: An increment that suits the second difference
    check: statement
    note: The median error is over 10% at the published increment, and under 1% at ours.
    published: 5e-7
  estimate:
    item: hw3-table-13
    claim: Estimate
    check: differs
    within: 0.0003
    target: true
    needs: *grid
    note: The two agree to within 0.0003, about the error that inexact steps leave. Hw3's caption names another method by mistake.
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
    target: true
    needs: &main [start, tolerance, max_iterations]
    note: Repeating hw3's slips gives its values to within 0.00003. The rest may be the rounding in its second difference.
    published: {α: 0.03676996, β: 0.07313391}
  interval:
    item: hw3-table-13
    claim: 95% interval
    check: erratum
    error: hw3-root-n
    within: 0.0002
    needs: *main
    note: The published limits divide hw3's standard error by √300. Repeating that gives them to within 0.0002.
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
    needs: *main
    note: >-
      The two programs differ. Ours sums over the failures once, and solves for the M-step instead of evaluating Q. We
      confirm our count by running the E-step on arrays that count their own operations.
    published:
      C₂: 3 + 1
      C₁: 6 + 4
      Q, constants: 5
      Q, failures: 2n + 6
      Q, survivors: 4 + 2
      total: 2n + 31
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
    needs: [start, starts, tolerance, max_iterations]
    note: >-
      Counting the start, as hw3 does, would add only one to ours. Our M-step is exact; with hw3's difference and an
      optimiser, most of our runs take over 1.5 times as long. The last count is from hw3's text, which says "about".
    published:
      from (2, 2): 145
      from (100, 100): 145
      from (160, 10): 119
      from (10, 10): 97
