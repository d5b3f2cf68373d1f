# Claims of hw3, problem 3. docs/ledger.md describes the format.
source: hw3
problem: Problem 3
items:
  hw3-figure-5: hw3, Figure 5
  hw3-figure-6: hw3, Figure 6
  hw3-figure-7: hw3, Figure 7
  hw3-table-9: hw3, Table 9
  hw3-table-10: hw3, Table 10
  hw3-table-11: hw3, Table 11
  hw3-table-12: hw3, Table 12

settings:
  start: [0, 0]
  step: 0.05
  batch_size: 10
  starts: [[0, 0], [-1, 2], [10, 10]]
  steps: [0.05, 0.07]
  batch_sizes: [10, 50]
  rule: any
  tolerance: 1e-6
  max_iterations: 10000
  replicates: 30
  decay: 0.6
  budget: 3000
  long_run: 12000
  seed: 3

claims:
  figure-5:
    item: hw3-figure-5
    claim: Three starts end near the same values, and the far one takes longer than the near one
    check: figure
    needs: &grid [start, step, batch_size, starts, steps, batch_sizes, rule, tolerance, max_iterations, replicates, seed]
    note: >-
      Hw3's random numbers are unknown, so we judge by our replicates. From each start the median one ends within a standard
      error of the maximum, and on average those from (10, 10) take longer than those from (−1, 2).
    published: figure
  figure-6:
    item: hw3-figure-6
    claim: Two step sizes end near the same values
    note: With each, our median replicate ends within a standard error of the maximum.
    check: figure
    needs: *grid
    published: figure
  figure-7:
    item: hw3-figure-7
    claim: Batches of 50 give smoother paths than batches of 10
    note: >-
      Successive moves of our run from (0, 0) differ less than half as much. The published caption
      speaks of step sizes, but it is the batch size that has changed.
    check: figure
    needs: *grid
    published: figure
  batch-of-one:
    item: hw3-table-12
    claim: SGD with batches of 1
    check: equal
    needs: *grid
    note: Hw3 says this in its text, and has no row for it. Most of our replicates reach the limit of 10,000 iterations without meeting the rule.
    published: does not converge
  same-end:
    item: hw3-sgd-convergence
    claim: Runs that end at about the same values
    check: differs
    needs: *grid
    note: >-
      Hw3 says this of the few runs that it draws. Ours is the share of replicates that end within half a standard error of the
      maximum.
    published: all
  estimate:
    item: hw3-table-9
    claim: Estimate
    check: band
    needs: [start, step, batch_size, replicates, long_run, seed]
    note: >-
      Hw3's run took 3,751 iterations. We give the median of 30 runs of that length, and the band is their range. In one place hw3 names step 0.5 and the start (−0.75, 1.75) for
      this table; we use the settings printed beside it.
    published: {β₁: -0.73528, β₂: 1.74785}
  standard-error:
    item: hw3-table-9
    claim: Standard error at the published estimate
    check: equal
    needs: *grid
    published: {β₁: 0.38182, β₂: 0.45213}
  interval:
    item: hw3-table-9
    claim: 95% interval about the published estimate
    check: erratum
    error: hw3-root-n
    needs: *grid
    note: The published limits divide the standard error by √n a second time.
    columns: [from, to]
    published:
      β₁: [-0.7881976, -0.6823624]
      β₂: [1.685188, 1.810512]
  time:
    item: hw3-table-10
    claim: Seconds
    check: timing
    needs: *grid
    published:
      batch 10 from (0, 0): 3.75
      batch 10 from (−1, 2): 0.48
      batch 10 from (10, 10): 3.19
      batch 10, step 0.07: 3.17
      batch 50 from (0, 0): 2.00
      batch 50 from (−1, 2): 0.52
      batch 50 from (10, 10): 1.31
      batch 50, step 0.07: 3.05
  flops:
    item: hw3-table-11
    claim: Flops
    check: statement
    except: {mean of the score: differs, update: equal}
    error: hw3-flop-counts
    note: >-
      Hw3's mean includes a change of sign, which we do not count. We confirm our total by running the chapter's code on arrays
      that count their own operations.
    published:
      probabilities: 6
      score: 2b
      mean of the score: 4
      update: 4
  flop-total:
    item: hw3-table-11
    claim: Sum of the published rows
    check: statement
    published: b + 14
  order:
    item: hw3-sgd-cost
    claim: Order of an iteration's cost, stopping rule included
    needs: *grid
    note: Our main run is stopped by a criterion that needs all the cases.
    check: statement
    published: b
  iterations:
    item: hw3-table-12
    claim: Iterations
    check: band
    needs: *grid
    note: >-
      The band is the range of 30 replicates, and the verdict says whether hw3's count lies in it. Beside it is our own run's count. Any
      run, ours too, has about one chance in 15 of falling outside. Hw3's table has the headings of its start and step columns swapped.
    published:
      batch 10 from (0, 0): 3751
      batch 10 from (−1, 2): 524
      batch 10 from (10, 10): 3988
      batch 10, step 0.07: 4072
      batch 50 from (0, 0): 2137
      batch 50 from (−1, 2): 870
      batch 50 from (10, 10): 1938
      batch 50, step 0.07: 3368
  converges:
    item: hw3-sgd-convergence
    claim: How the runs end
    check: statement
    needs: *grid
    published: converged
