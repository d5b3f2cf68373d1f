# Claims of hw3, problem 3. docs/ledger.md describes the format.
source: hw3
problem: Problem 3
parts:
  (a): Starts, steps and stopping
  (b): The algorithm
  (c): The estimate
  (d): Time, cost and iterations
  (e): Time, cost and iterations
  (f): Does the start matter?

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
  seed: 3

claims:
  figure-5:
    item: hw3-figure-5
    claim: Three starts end near the same values, and the far one takes longer than the near one
    check: figure
    needs: &grid [start, step, batch_size, starts, steps, batch_sizes, rule, tolerance, max_iterations, replicates, seed]
    note: >-
      With our own batches. The replicates stand for the chapter's code, which is checked to agree with the library's. From each
      start their median distance from the maximum is checked to be under one standard error, and their mean counts to be in this order.
    published: figure
  figure-6:
    item: hw3-figure-6
    claim: Two step sizes end near the same values
    note: Checked likewise, by the median distance.
    check: figure
    needs: *grid
    published: figure
  figure-7:
    item: hw3-figure-7
    claim: Batches of 50 give smoother paths than batches of 10
    note: >-
      Checked likewise, and that successive moves of our run from (0, 0) differ less than half as much. The published caption
      speaks of step sizes, but it is the batch size that has changed.
    check: figure
    needs: *grid
    published: figure
  same-end:
    item: hw3-sgd-convergence
    claim: Runs that end at about the same values
    check: differs
    needs: *grid
    note: >-
      Hw3 says this of the few runs that it draws. We count the replicates that end within half a standard error of the maximum, and
      check that most do.
    published: all
  estimate:
    item: hw3-table-9
    claim: Estimate
    check: band
    needs: *grid
    note: >-
      We give the median of the replicates; the band is their range. In one place hw3 names step 0.5 and the start (−0.75, 1.75) for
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
    note: Ours are those of the chapter's code, whose total is checked by counting. Hw3's mean includes a change of sign.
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
    note: Our main run is checked to be stopped by the log-likelihood of all the cases.
    check: statement
    published: b
  iterations:
    item: hw3-table-12
    claim: Iterations
    check: band
    needs: *grid
    note: >-
      We give our own run's count; the band is the range of the replicates. In the published table the headings of the start and
      step columns are swapped.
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

corrections:
  hw3-sgd-convergence:
    title: these runs stop, but they do not converge
    text: >-
      Hw3 reads its counts as iterations until convergence. Our <<runs>> replicates at its settings end between <<least:1>> and
      <<most:2>> standard errors from the maximum, with a median of <<median:2>>. Running longer does not help. Runs that *start* at the
      MLE drift off it: after 2,000 iterations, 60 of them give each coefficient a mean squared error of <<wander>>, where
      [(3.2)](#eq-3-2) predicts <<predicted>>. Hw3's own estimate is a good one, and the decaying step that it proposes is the remedy.
    headline: "SGD with a constant step never converges: hw3's runs stop by chance."
  hw3-sgd-cost:
    title: an iteration costs order n, not order b
    text: >-
      Hw3 leaves the stopping criteria out of its count, as not changing its order. They do change it: they need the
      log-likelihood of every case ([Table](#sgd-cost)). Its rows also charge for the probability of one case rather than of the batch, and
      they add up to <<summed>>, not to the total printed.
