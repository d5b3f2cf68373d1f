# Claims of lab11, section 2 and problem 2, and of tut2. docs/ledger.md describes the format.
source: lab11 and tut2
problem: Section 2 and problem 2

settings:
  start: 0.6666666666666666
  step: halving
  root_start: 3.5
  tolerance: 1e-7
  max_iterations: 100

claims:
  tangents:
    item: lab11-tangents
    claim: Where the tangents from 3.5 lead, in lab11
    check: method
    note: The lab prints plotting code, and no figure. Our last guess is checked against log 5.
    needs: &root [root_start, tolerance, max_iterations]
    published: no figure printed
  ratio:
    item: root-errors
    claim: The limit of the step over the error, in tut2
    check: equal
    needs: *root
    note: Our last ratio is checked to be within 0.001 of 1.
    published: 1
  maximum:
    item: bell-regions
    claim: The maximum found from 2/3, in lab11
    check: equal
    needs: [start, step, tolerance, max_iterations]
    note: Checked to within the tolerance.
    published: 0
  convex:
    item: tut2-convex
    claim: The shape of f for which a root of f′ is a maximum
    check: statement
    needs: [tolerance, max_iterations]
    published: convex

corrections:
  tut2-convex:
    title: maximising needs concave, not convex
    text: >-
      Tut2 gives a convex $f$ as a case in which maximising $f$ is the same as solving $f' = 0$. For a convex function
      that root is the *minimum*. On $f(x) = x^2$, our loop goes from 1 to <<end>>.
