# Claims of hw4. docs/ledger.md describes the format.
source: hw4
problem: Answers 1 to 6
parts:
  (1): The likelihood and the EM step
  (2): Starts, iterations and time
  (3): The standard error
  (4): The standard error
  (5): Four bootstrap intervals
  (6): The standard error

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
    needs: &main [start, tolerance, max_iterations]
    note: Hw4's own EM step is checked to reach the maximum of our version, well above that of the published one.
    published: −Yᵢ/τ
  figure-1:
    item: hw4-figure-1
    claim: EM reaches the same estimate from each start
    check: figure
    needs: [starts, tolerance, max_iterations]
    note: Each run is checked to converge.
    published: figure
  start:
    item: hw4-figure-1
    claim: Start from the failures alone
    check: equal
    target: true
    published: 244.9
  estimate:
    item: hw4-figure-1
    claim: Estimate
    check: equal
    target: true
    needs: *main
    published: 451.66
  figure-2:
    item: hw4-figure-2
    claim: The running standard error settles as resamples accumulate
    check: figure
    needs: [resamples]
    note: From 5,000 resamples on, it is checked to stay within 5% of the published value.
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
    note: We give the median over 200 random streams; the band is their middle 95%.
    published: 24208
  rule:
    item: hw4-resamples
    claim: Why that rule stops
    check: statement
    needs: [resamples]
    note: The band above is checked to span more than a factor of 3.
    published: convergence
  information:
    item: hw4-information
    claim: The information that gives the standard error
    check: statement
    note: The observed information is checked to agree better with the bootstrap.
    published: complete
  interval:
    item: hw4-interval
    claim: 95% bootstrap-t interval
    check: erratum
    within: 4
    needs: [resamples]
    note: The replay is our basic interval, which is within 4 of the published limits but does not equal them.
    published: {from: 378.28, to: 506.38}

corrections:
  hw4-loglik:
    title: the survivors' term in the log-likelihood
    text: >-
      Hw4 divides a survivor's time by the cut-off instead of by $\theta$. That makes the term a constant, and the maximum would
      be the mean of the failures alone, <<mean>> days. Its complete log-likelihood and its $Q$ are right, so its estimate is not
      affected.
  hw4-information:
    title: the complete-data information is the wrong one
    text: >-
      As an alternative to the bootstrap, hw4 proposes the information of the complete data, $n/\theta^2$ (its formula also lacks
      the minus sign). It does not work out the number. That information counts every lifetime as seen, and gives a standard error
      of <<complete>>, where <<right>> is right.
    headline: The complete-data information that hw4 proposes would give <<share:%>> of the right standard error.
  hw4-resamples:
    title: the rule for the number of resamples stops by chance
    text: >-
      Hw4 stops when 100 more resamples move the standard error by less than $10^{-6}$. The running value wanders, so sooner or
      later it happens to return to where it was. Over 200 random streams, the middle 95% of such stops lay between <<low>> and
      <<high>>. The published count is ample, but its Monte Carlo error [(6.4)](#eq-6-4) is <<error:2>>, not $10^{-6}$.
  hw4-interval:
    title: the published t interval appears not to be studentised
    text: >-
      Hw4 reports (378.28, 506.38) as a bootstrap-$t$ interval. If every resample is divided by one shared standard error, that
      number cancels, and what remains is the basic interval: <<basic>> in our run, close to the published one. Studentising each
      resample gives <<studentised>>, with both ends higher. Hw4 does not give its formula, and we cannot account for the last
      <<gap:1>> days.
