# Claims of hw3, problem 5. docs/ledger.md describes the format.
source: hw3
problem: Problem 5
parts:
  (a): Starts, steps and stopping
  (b): The algorithm
  (c): The estimate and its standard errors
  (d): Time, cost and iterations
  (e): Time, cost and iterations
  (f): Does the start matter?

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
    note: Each run is checked to converge. We add the start (10, 10), which the text mentions.
    published: figure
  figure-9:
    item: hw3-figure-9
    claim: At two points, the forward difference worsens below an increment of about 1e-8
    check: figure
    needs: [probe]
    note: This depends on rounding. Our best increment at each point is checked to lie between 1e-9 and 3e-7.
    published: figure
  second-difference:
    item: hw3-second-difference
    claim: An increment that suits the second difference
    check: statement
    note: Its median error is checked to be over 10% at the published increment, and under 1% at ours.
    published: 5e-7
  estimate:
    item: hw3-table-13
    claim: Estimate
    check: differs
    within: 0.0003
    target: true
    needs: *grid
    note: Checked to agree within 0.0003, about the error that inexact steps leave. Hw3's caption says SGD by mistake.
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
    note: The replay is within 0.00003. It uses the exact second derivative, where hw3 took a difference.
    published: {α: 0.03676996, β: 0.07313391}
  interval:
    item: hw3-table-13
    claim: 95% interval
    check: erratum
    error: hw3-root-n
    within: 0.0002
    needs: *main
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
    needs: *main
    note: >-
      Ours is another implementation: it sums over the failures once, and solves for the M-step instead of evaluating Q. It is
      checked to converge. There are m distinct censoring times, here one.
    published:
      mean of T, incomplete gammas: 3
      mean of T, ratio: 1
      mean of log T, difference: 6
      mean of log T, the rest: 4
      Q, constants: 5
      Q, failures: 2n + 6
      Q, survivors' logs: 4
      Q, survivors' times: 2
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
      Our M-step is exact. With hw3's difference and an optimiser, most runs are checked to take over 1.5 times as long. The
      last count is from the text, which says "about".
    published:
      from (2, 2): 145
      from (100, 100): 145
      from (160, 10): 119
      from (10, 10): 97

corrections:
  hw3-equation-7:
    title: the survivors' term in Q
    text: >-
      With $W$ survivors and $C_1 = \mathrm{E}(\log T \mid T > c)$, the sum of logs gains $W C_1$. Hw3's equation 7 has
      $\log(W C_1)$, and its table 15 has $-W C_1$. An M-step from the MLE should stay there, at shape <<stay>>; these versions
      move to <<stray:3>> and <<flipped:3>>. Its equation 8 is right, and its results agree with that one.


      In an approach that it then sets aside, hw3 also calls a survivor's lifetime a *shifted* gamma. Only the exponential
      forgets its age. A survivor here is expected to last <<extra:3>> more days, not a fresh <<fresh:3>>: its distribution is
      *truncated*, as hw3's E-step rightly has it.
  hw3-gamma-errors:
    title: the published standard errors are far too small
    text: >-
      Hw3 states Louis's identity correctly, but gives <<theirs>>, which is <<shape:2>> and <<scale:2>> times too small. We get
      <<replayed>> by making three slips together: subtracting one survivor's missing information instead of all of theirs,
      inverting each diagonal entry instead of the matrix, and taking no square root. The second is easy to overlook, but the
      estimates are strongly correlated: with that slip alone the standard errors would be <<alone:3>>. To form its intervals,
      hw3 then [divides by $\sqrt n$](#hw3-intervals), as it did before.
    headline: Hw3's standard errors for the gamma fit are <<shape:2>> and <<scale:2>> times too small.
  hw3-second-difference:
    title: the second difference is mostly rounding error
    text: >-
      Hw3 finds $V_{11}$ of [(5.8)](#eq-5-8) by a second difference with $\Delta = 5 \times 10^{-7}$. That divides the rounding
      error by $\Delta^2 = 2.5 \times 10^{-13}$, and $V_{11}$, which is <<V:3>>, is then a small difference of two larger terms.
      Over 100 shapes next to the MLE, our median relative error at that increment is <<bad:%>>; at $10^{-4}$ it is <<good:1>>.
      Hw3's standard error for the shape, read through the three slips above, implies that it had about <<implied:2>>. Those
      slips hide the damage, which would show once they were mended.
