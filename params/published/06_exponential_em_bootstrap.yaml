# Claims of hw4. docs/ledger.md describes the format.
source: hw4

settings:
  start: 50
  starts: [50, 1000]
  tolerance: 1e-6
  max_iterations: 10000
  resamples: 100000
  parametric_resamples: 10000
  coverage_units: 100

claims:
  loglik:
    item: hw4-loglik
    claim: A survivor's term in the log-likelihood, with τ the cut-off
    check: statement
    published: −Yᵢ/τ
  figure-1:
    item: hw4-figure-1
    claim: EM reaches the same estimate from each start
    check: figure
    needs: [starts, tolerance, max_iterations]
    published: figure
  start:
    item: hw4-figure-1
    claim: Start from the failures alone
    check: equal
    published: 244.9
  estimate:
    item: hw4-figure-1
    claim: Estimate
    check: equal
    needs: [start, tolerance, max_iterations]
    published: 451.66
  figure-2:
    item: hw4-figure-2
    claim: The running standard error, to the published count and beyond
    check: figure
    needs: [resamples]
    published: figure
  se:
    item: hw4-figure-2
    claim: Bootstrap standard error
    check: band
    needs: [resamples]
    note: The band is 3.3 Monte Carlo errors of the difference between the two runs, which holds 99.9% of them.
    published: 32.98
  resamples:
    item: hw4-figure-2
    claim: Resamples at which the published rule stops
    check: band
    needs: [resamples]
    note: We give the median over random streams; the band is their middle 95%.
    published: 24208
  rule:
    item: hw4-resamples
    claim: Why that rule stops
    check: statement
    needs: [resamples]
    published: convergence
  information:
    item: hw4-information
    claim: The information that gives the standard error
    check: statement
    note: The observed information agrees better with the bootstrap.
    published: complete
  interval:
    item: hw4-interval
    claim: 95% bootstrap-t interval
    check: erratum
    within: 4
    needs: [resamples]
    note: The replay is our basic interval, which is within 4 of the published limits but does not equal them.
    published: {from: 378.28, to: 506.38}
