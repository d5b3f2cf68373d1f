# Claims of hw11. docs/ledger.md describes the format.
source: hw11

settings:
  start: [0, 0]
  step: grid
  starts: [[0, 0], [0, 2], [10, 10]]
  tolerance: 1e-6
  loglik_tolerance: 1e-7
  max_iterations: 100
  window: [[-15, 15], [-10, 10]]
  map_side: 50

claims:
  data:
    item: hw11-data
    claim: The data
    check: equal
    published:
      lwbc: 3.36 2.88 3.63 3.41 3.78 4.02 4.00 4.23 3.73 3.85 3.97 4.51 4.54 5.00 5.00 4.72 5.00
      weeks: 65 156 100 134 16 108 121 4 39 143 56 26 22 1 1 5 65
  derivative:
    item: hw11-formulas
    claim: What yᵢ/μᵢ² − 1/μᵢ is, in part (a)
    check: statement
    published: ∂ℓ/∂βⱼ
  hessian:
    item: hw11-formulas
    claim: The weights in the Hessian, in part (b)
    check: statement
    note: Checked against a numerical derivative.
    published: yᵢ/μᵢ²
  sign:
    item: hw11-formulas
    claim: Newton's update, in part (d)
    check: statement
    published: θ − J⁻¹S
  newton-start:
    item: hw11-newton-history
    claim: The start
    check: equal
    needs: &main [start, step, tolerance, loglik_tolerance, max_iterations]
    note: Hw11 numbers this row 1. Its other three cells are placeholders. β₀ is the intercept and β₁ the slope.
    published: {log-likelihood: -1062.00000, β₀: 0.000000, β₁: 0.00000000}
  newton-history:
    item: hw11-newton-history
    claim: Iteration history
    check: equal
    except: {"iteration 6, gain": band}
    needs: *main
    note: The last gain is a difference of nearly equal numbers, so its band is the rounding, 1e-13 either way.
    columns: [distance, gain, log-likelihood, step, β₀, β₁]
    published:
      iteration 1: [2.115517e+00, 8.803439e+02, -181.65614, 2.0, 2.115152, -0.03929616]
      iteration 2: [2.798853e+00, 9.435738e+01, -87.29876, 2.0, 4.900935, -0.30946358]
      iteration 3: [3.884532e+00, 3.407787e+00, -83.89097, 1.5, 8.689748, -1.16648186]
      iteration 4: [2.146064e-01, 1.391297e-02, -83.87706, 1.0, 8.482514, -1.11071509]
      iteration 5: [5.208143e-03, 1.115922e-05, -83.87705, 1.0, 8.477502, -1.10929913]
      iteration 6: [4.493651e-06, 7.986500e-12, -83.87705, 1.0, 8.477498, -1.10929792]
  newton-result:
    item: hw11-newton-history
    claim: Result
    check: equal
    needs: *main
    published: {β₀: 8.477498, β₁: -1.109298, iterations: 6}
  scoring-start:
    item: hw11-scoring-history
    claim: The start
    check: equal
    needs: *main
    note: Hw11 numbers this row 1. Its other three cells are placeholders. β₀ is the intercept and β₁ the slope.
    published: {log-likelihood: -1062.00000, β₀: 0.000000, β₁: 0.000000}
  scoring-history:
    item: hw11-scoring-history
    claim: Iteration history
    check: equal
    except: {"iteration 8, gain": band}
    needs: *main
    note: The last gain is a difference of nearly equal numbers, so its band is the rounding, 1e-13 either way.
    columns: [distance, gain, log-likelihood, step, β₀, β₁]
    published:
      iteration 1: [3.109546e+01, 9.241512e+02, -137.84884, 0.1, 30.520749, -5.950779]
      iteration 2: [9.268232e+00, 2.200089e+01, -115.84795, 0.5, 21.544713, -3.641903]
      iteration 3: [4.624114e+00, 2.067392e+01, -95.17403, 2.0, 16.976702, -2.923775]
      iteration 4: [8.618616e+00, 1.075806e+01, -84.41597, 2.0, 8.560754, -1.065722]
      iteration 5: [1.173446e-01, 5.380403e-01, -83.87793, 1.1, 8.448561, -1.100109]
      iteration 6: [2.752409e-02, 8.843883e-04, -83.87705, 1.0, 8.474739, -1.108612]
      iteration 7: [2.916286e-03, 1.398456e-06, -83.87705, 1.1, 8.477569, -1.109317]
      iteration 8: [7.509020e-05, 1.231044e-09, -83.87705, 1.1, 8.477496, -1.109297]
  scoring-result:
    item: hw11-scoring-history
    claim: Result
    check: equal
    needs: *main
    published: {β₀: 8.477496, β₁: -1.109297, iterations: 8}
  summary:
    item: leukemia-estimates
    claim: The fit, as the text gives it
    check: equal
    published: {β₀: 8.477, β₁: -1.109, log-likelihood: -83.88}
  covariance:
    item: hw11-covariance
    claim: Covariance from the expected information
    check: equal
    columns: [β₀ with β₀, β₀ with β₁, β₁ with β₀, β₁ with β₁]
    published:
      Newton: [2.7383886, -0.6542095, -0.6542095, 0.1597237]
      scoring: [2.7383886, -0.6542095, -0.6542095, 0.1597237]
  centred:
    item: hw11-centring
    claim: Intercept of the model as it is stated
    check: erratum
    published: 8.477
  fit:
    item: hw11-fit
    claim: The data and the fitted mean
    check: figure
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
    claim: The log-likelihood over the grid
    check: figure
    needs: &grid [window, map_side]
    published: figure
  distance-surface:
    item: hw11-distance-surface
    claim: The distance to the MLE over the grid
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
    needs: [window, map_side, step, tolerance, loglik_tolerance, max_iterations]
    published: several
