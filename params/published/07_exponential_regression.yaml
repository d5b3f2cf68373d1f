# Claims of hw11. docs/ledger.md describes the format.
source: hw11
problem: Problem 1
items:
  hw11-data: hw11, the data
  hw11-fit: hw11, plot of the fit
  hw11-newton-history: hw11, Newton history
  hw11-scoring-history: hw11, scoring history
  hw11-covariance: hw11, covariance
  hw11-starts: hw11, other starts
  hw11-loglik-surface: hw11, log-likelihood surface
  hw11-distance-surface: hw11, distance surface

settings:
  start: [0, 0]
  method: newton
  step: grid
  starts: [[0, 0], [0, 2], [10, 10]]
  methods: [newton, scoring]
  steps: [grid, halving, 1]
  tolerance: 1e-6
  loglik_tolerance: 1e-7
  max_iterations: 100
  window: [[-15, 15], [-10, 10]]
  map_side: 50

claims:
  data:
    item: hw11-data
    claim: The data
    check: input
    published:
      lwbc: 3.36 2.88 3.63 3.41 3.78 4.02 4.00 4.23 3.73 3.85 3.97 4.51 4.54 5.00 5.00 4.72 5.00
      weeks: 65 156 100 134 16 108 121 4 39 143 56 26 22 1 1 5 65
  model:
    item: hw11-formulas
    claim: The left side of equation 1
    check: statement
    needs: &fit [start, method, step, tolerance, loglik_tolerance, max_iterations]
    note: Each lifetime over its fitted mean estimates the random factor. These average 1, and differ among the patients.
    published: E[Yᵢ]
  derivative:
    item: hw11-formulas
    claim: What yᵢ/μᵢ² − 1/μᵢ is, in part (a)
    check: statement
    note: With the chain rule's factor, it agrees with a numerical derivative of the log-likelihood.
    published: ∂ℓ/∂βⱼ
  score-sign:
    item: hw11-formulas
    claim: What multiplies −xᵢⱼ in one line for the score, in part (b)
    check: statement
    note: Ours agrees with a numerical derivative.
    published: 1 + yᵢ/μᵢ
  hessian:
    item: hw11-formulas
    claim: The weights in the Hessian, in part (b)
    check: statement
    note: Ours agrees with a numerical derivative.
    published: yᵢ/μᵢ²
  diagonal:
    item: hw11-formulas
    claim: The diagonal of the inverse of D(μ), in part (c)
    check: statement
    note: With ours, the matrix form of the score agrees with a numerical derivative.
    published: μᵢ
  sign:
    item: hw11-formulas
    claim: Newton's update, in part (d)
    check: statement
    note: Our sign goes uphill, and the published one downhill.
    published: β − J⁻¹S
  start:
    item: hw11-newton-history
    claim: Log-likelihood at the start
    check: equal
    needs: &main [start, step, tolerance, loglik_tolerance, max_iterations]
    note: Both histories begin with it. The rest of that row is the start itself, and placeholders.
    published: -1062.00000
  newton-history:
    item: hw11-newton-history
    claim: Iteration history
    check: equal
    needs: *main
    note: Hw11 numbers the start as row 1, but counts iterations as we do.
    columns: [distance, log-likelihood, step, β₀, β₁]
    published:
      iteration 1: [2.115517e+00, -181.65614, 2.0, 2.115152, -0.03929616]
      iteration 2: [2.798853e+00, -87.29876, 2.0, 4.900935, -0.30946358]
      iteration 3: [3.884532e+00, -83.89097, 1.5, 8.689748, -1.16648186]
      iteration 4: [2.146064e-01, -83.87706, 1.0, 8.482514, -1.11071509]
      iteration 5: [5.208143e-03, -83.87705, 1.0, 8.477502, -1.10929913]
      iteration 6: [4.493651e-06, -83.87705, 1.0, 8.477498, -1.10929792]
  newton-gains:
    item: hw11-newton-history
    claim: Gain in the log-likelihood
    check: equal
    needs: *main
    note: The last gain is printed to more digits than the arithmetic holds, so it has a row of its own.
    published:
      iteration 1: 8.803439e+02
      iteration 2: 9.435738e+01
      iteration 3: 3.407787e+00
      iteration 4: 1.391297e-02
      iteration 5: 1.115922e-05
  newton-result:
    item: hw11-newton-history
    claim: Result
    check: equal
    needs: *main
    published: {β₀: 8.477498, β₁: -1.109298, iterations: 6}
  scoring-history:
    item: hw11-scoring-history
    claim: Iteration history
    check: equal
    needs: *main
    columns: [distance, log-likelihood, step, β₀, β₁]
    published:
      iteration 1: [3.109546e+01, -137.84884, 0.1, 30.520749, -5.950779]
      iteration 2: [9.268232e+00, -115.84795, 0.5, 21.544713, -3.641903]
      iteration 3: [4.624114e+00, -95.17403, 2.0, 16.976702, -2.923775]
      iteration 4: [8.618616e+00, -84.41597, 2.0, 8.560754, -1.065722]
      iteration 5: [1.173446e-01, -83.87793, 1.1, 8.448561, -1.100109]
      iteration 6: [2.752409e-02, -83.87705, 1.0, 8.474739, -1.108612]
      iteration 7: [2.916286e-03, -83.87705, 1.1, 8.477569, -1.109317]
      iteration 8: [7.509020e-05, -83.87705, 1.1, 8.477496, -1.109297]
  scoring-gains:
    item: hw11-scoring-history
    claim: Gain in the log-likelihood
    check: equal
    needs: *main
    note: The last gain is printed to more digits than the arithmetic holds, so it has a row of its own.
    published:
      iteration 1: 9.241512e+02
      iteration 2: 2.200089e+01
      iteration 3: 2.067392e+01
      iteration 4: 1.075806e+01
      iteration 5: 5.380403e-01
      iteration 6: 8.843883e-04
      iteration 7: 1.398456e-06
  scoring-result:
    item: hw11-scoring-history
    claim: Result
    check: equal
    needs: *main
    published: {β₀: 8.477496, β₁: -1.109297, iterations: 8}
  last-gains:
    item: hw11-last-gains
    claim: The last gain of each run
    check: band
    needs: *main
    note: Each is a difference of two nearly equal sums. The band is their rounding error, about 1e-13 either way.
    published: {Newton: 7.986500e-12, scoring: 1.231044e-09}
  summary:
    item: leukemia-estimates
    claim: The fit, as the text gives it
    check: equal
    needs: *fit
    published: {β₀: 8.477, β₁: -1.109, log-likelihood: -83.88}
  covariance:
    item: hw11-covariance
    claim: Covariance from the expected information
    check: equal
    needs: *main
    note: >-
      Hw11 prints this matrix after each run, but it is the inverse of X′X wherever a run ends, so its three distinct entries
      count once. Both of our runs converge.
    published: {β₀ with β₀: 2.7383886, β₀ with β₁: -0.6542095, β₁ with β₁: 0.1597237}
  centred:
    item: hw11-centring
    claim: Intercept of the model as it is stated
    check: erratum
    needs: *fit
    published: 8.477
  fit:
    item: hw11-fit
    claim: The fitted mean falls with the cell count, and follows the data
    check: figure
    needs: *fit
    note: The slope is negative, and 40% to 85% of the points lie below the curve. The model expects 63%.
    published: figure
  starts:
    item: hw11-starts
    claim: Iterations, or the failure
    check: equal
    needs: [starts, step, tolerance, loglik_tolerance, max_iterations]
    note: The two failures are published as R's errors, for a singular system and for a value that is not finite.
    columns: [Newton, scoring]
    published:
      from (0, 0): [6, 8]
      from (0, 2): [singular, 7]
      from (10, 10): [diverged, 30]
  loglik-surface:
    item: hw11-loglik-surface
    claim: The log-likelihood rises steeply on one side, and falls slowly on the other
    check: figure
    needs: &grid [window, map_side, start, step, tolerance, loglik_tolerance, max_iterations]
    note: No point is above the end of Newton's run, and one corner is over a million times as far below it as the opposite one.
    published: figure
  distance-surface:
    item: hw11-distance-surface
    claim: The distance from each start to the end of Newton's run
    note: All 2,500 heights agree, to 0.00001, with those that hw11's own grid and printed estimate give.
    check: figure
    needs: *grid
    published: figure
  farthest:
    item: hw11-distance-surface
    claim: Where that distance is greatest
    check: statement
    needs: *grid
    published: β₀ and β₁ positive
  unique:
    item: hw11-ridge
    claim: Estimates to which the runs converge
    check: statement
    needs: [window, map_side, starts, step, tolerance, loglik_tolerance, max_iterations]
    note: We check that every run that meets hw11's stopping rule ends within 0.01 of the same point.
    published: several
