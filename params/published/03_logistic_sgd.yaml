# Claims of hw3, problem 3. docs/ledger.md describes the format.
source: hw3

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
  seed: 1

claims:
  figure-5:
    item: hw3-figure-5
    claim: Runs from three starts, with batches of 10
    check: figure
    needs: &grid [start, step, batch_size, starts, steps, batch_sizes, rule, tolerance, max_iterations, replicates, seed]
    note: Redrawn from the same settings with our own batches, and checked only not to end well below their starts.
    published: figure
  figure-6:
    item: hw3-figure-6
    claim: Runs with two step sizes
    check: figure
    needs: *grid
    published: figure
  figure-7:
    item: hw3-figure-7
    claim: Runs from three starts, with batches of 50
    note: The published caption speaks of step sizes, but it is the batch size that has changed.
    check: figure
    needs: *grid
    published: figure
  estimate:
    item: hw3-table-9
    claim: Estimate
    check: band
    needs: *grid
    note: We give the median of our repeated runs; the band is their range. The text names other settings for this table in one place; we use those beside it.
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
    except: {mean of the score: equal, update: equal}
    note: >-
      We give the count for hw3's own formulas. The table shows our code, whose total is checked by counting.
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
    check: statement
    published: b
  iterations:
    item: hw3-table-12
    claim: Iterations
    check: band
    needs: *grid
    note: We give the median of our repeated runs; the band is their range.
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
