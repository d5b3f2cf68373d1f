# Claims of hw11. docs/ledger.md describes the format.
source: hw11
problem: Problem 1
parts:
  (a): The model and its likelihood
  (b): Two kinds of information
  (c): Two kinds of information
  (d): The algorithm
  (e): The algorithm
  (f): The algorithm
  (g): The algorithm
  (h): The estimate
  (i): Which starts work?

settings:
  start: [0, 0]
  method: newton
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
    check: input
    published:
      lwbc: 3.36 2.88 3.63 3.41 3.78 4.02 4.00 4.23 3.73 3.85 3.97 4.51 4.54 5.00 5.00 4.72 5.00
      weeks: 65 156 100 134 16 108 121 4 39 143 56 26 22 1 1 5 65
  derivative:
    item: hw11-formulas
    claim: What yᵢ/μᵢ² − 1/μᵢ is, in part (a)
    check: statement
    note: Times the gradient of μᵢ, and summed, it is checked to equal a numerical derivative.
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
    note: Checked by which sign goes uphill.
    published: θ − J⁻¹S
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
    except: {"iteration 6, gain": band}
    needs: *main
    note: >-
      β₀ is the intercept and β₁ the slope. The last gain is a difference of nearly equal numbers, so its band is the rounding,
      1e-13 either way.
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
    needs: &fit [start, method, step, tolerance, loglik_tolerance, max_iterations]
    published: {β₀: 8.477, β₁: -1.109, log-likelihood: -83.88}
  covariance:
    item: hw11-covariance
    claim: Covariance from the expected information
    check: equal
    needs: *main
    note: >-
      Hw11 prints this matrix after each run, but it is the inverse of X′X wherever a run ends, so its three distinct entries
      count once. Both runs are checked to converge.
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
    note: The slope is checked to be negative, with 40% to 85% of the points below the curve. The model expects 63%.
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
    note: The tip of the cone is checked to lie within a cell of the published estimate.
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
    note: Of every run that meets hw11's stopping rule, whether or not the library calls it converged.
    published: several

corrections:
  hw11-formulas:
    title: slips in the formulas, none of which reaches the code
    text: |-
      Equation 1 has $\operatorname{E}[Y_i]$ on its left, where the random factor on its right needs $Y_i$ itself.

      Part (a) labels $y_i/\mu_i^2 - 1/\mu_i$ as a derivative in a coefficient. It is the derivative in the mean $\mu_i$. At
      $\theta = (4, 0)$ those terms add up to <<summed:3>>, but differentiating $\ell$ numerically in the intercept gives
      <<slope:3>>. The two differ by the chain rule's factor, $\mu_i = e^4$.

      Part (b) states the Hessian with $\mu_i^2$ in the weights. At the same point the first entry of $J$ would then be
      <<squared:3>>, where a numerical derivative gives <<curvature:3>>. The worked solution ends with the right form, though
      one of its lines for the score drops a sign. Part (c) says that $D(\mu)^{-1}$ has diagonal $\mu_i$, where it has $1/\mu_i$.

      Part (d) states Newton's update correctly, but loses the Hessian's minus sign on substituting the matrices, and so
      subtracts $J^{-1}S$. From (4, 0) that takes $\ell$ from <<here>> down to <<down>>; adding it gives <<up>>.
  hw11-centring:
    title: the model is stated centred but fitted uncentred
    text: >-
      Hw11's equation 2 uses $x_i - \bar x$, but its code uses $x_i$. The slope and the fitted means are the same either way.
      The intercept of the stated model is <<ours:7>>, with standard error <<se:3>>. The published one is the log-mean at a
      count of one cell, far outside the data.
  hw11-ridge:
    title: there is one maximum, not a ridge of them
    needs: [window, map_side, max_iterations, tolerance, loglik_tolerance]
    text: |-
      Hw11 concludes that runs converge to the nearest point of a ridge, and that the intercept is therefore unreliable. But
      $\ell$ is strictly concave. All <<runs>> runs above that meet its stopping rule on its grid of steps end within
      <<scatter:1>> of the same point. The ridge is a matter of coordinates: the two estimates have correlation <<r:3>>, and
      centring the predictor makes it 0.

      Hw11 is right that its routine is sensitive to the start. On its grid of steps Newton's method fails from <<newton:%>> of
      the starts and scoring from <<scoring:%>>, and a run that uses up its iterations returns the point it has reached. With
      halving in place of the grid, Newton's method converges from <<halved:%>> ([Table](#leukemia-steps)).

      Hw11 also reads its distance surface as highest where both coefficients are large and positive. It is highest at
      <<farthest>>.
    headline: >-
      Hw11's “ridge” of estimates is a single maximum. Its fixed grid of steps makes Newton's method fail from <<newton:%>> of
      the starts; with halving, <<halved:%>> converge.
