# Claims of hw4. docs/ledger.md describes the format.
source: hw4
problem: Answers 1 to 6
items:
  hw4-figure-1: hw4, Figure 1
  hw4-figure-2: hw4, Figure 2

settings:
  start: 50
  starts: [50, 1000]
  tolerance: 1e-6
  max_iterations: 10000
  resamples: 100000
  parametric_resamples: 10000
  coverage_units: 100
  simulations: 1500
  seed: 1

claims:
  loglik:
    item: hw4-loglik
    claim: A survivor's term in the log-likelihood, with τ the cut-off
    check: statement
    needs: &main [start, tolerance, max_iterations]
    note: Hw4's own EM step reaches the maximum of our version, well above that of the published one.
    published: −Yᵢ/τ
  figure-1:
    item: hw4-figure-1
    claim: EM reaches the same estimate from each start
    check: figure
    needs: [starts, tolerance, max_iterations]
    note: All our runs converge.
    published: figure
  start:
    item: hw4-figure-1
    claim: Start from the failures alone
    check: equal
    target: true
    note: From the text of answer 2.
    published: 244.9
  estimate:
    item: hw4-figure-1
    claim: Estimate
    check: equal
    target: true
    needs: *main
    note: From the text of answer 3.
    published: 451.66
  figure-2:
    item: hw4-figure-2
    claim: The running standard error settles as resamples accumulate
    check: figure
    needs: [resamples]
    note: From 5,000 resamples on, ours stays within 5% of the published value.
    published: figure
  se:
    item: hw4-figure-2
    claim: Bootstrap standard error
    check: band
    needs: [resamples]
    note: >-
      Each resample is refitted by 50 EM steps, as in hw4. The band is 3.3 Monte Carlo errors of the difference between the two
      runs, which holds 99.9% of them.
    published: 32.98
  resamples:
    item: hw4-figure-2
    claim: Resamples at which the published rule stops
    check: band
    needs: [resamples]
    note: We give the median over 200 fresh runs of the bootstrap; the band is their middle 95%.
    published: 24208
  rule:
    item: hw4-resamples
    claim: Why that rule stops
    check: statement
    needs: [resamples]
    note: The band above spans more than a factor of 3.
    published: convergence
  information:
    item: hw4-information
    claim: The information that gives the standard error
    check: statement
    needs: [resamples]
    note: The observed information agrees better with the bootstrap.
    published: complete
  interval:
    item: hw4-interval
    claim: 95% bootstrap-t interval
    check: differs
    needs: [resamples]
    note: Our basic interval is close to the published limits (the check allows 4 days), but does not equal them.
    published: {from: 378.28, to: 506.38}
