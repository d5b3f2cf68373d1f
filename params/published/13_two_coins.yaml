# Claims of tut2's two coins, for which it prints no estimate. docs/ledger.md describes the format.
source: tut2
problem: The two coins
items:
  tut2-coin-data: tut2, the tosses

settings:
  start: [0.6, 0.5]
  starts: [[0.6, 0.5], [0.9, 0.1], [0.2, 0.8], [0.05, 0.3], [0.7, 0.7]]
  tolerance: 1e-6
  max_iterations: 5000
  simulations: 4000
  seed: 1

claims:
  data:
    item: tut2-coin-data
    claim: The tosses
    check: input
    note: Our counts of heads are checked against the printed sequences.
    published: HTTTT HTTHT, HHTTH THHTH, TTTHT THHTT, TTHTH TTTHT, THHTH HTHHT
  ascent:
    item: coin-estimates
    claim: The likelihood under EM
    check: method
    needs: [starts]
    note: Tut2 states the theorem, and prints no run. In each of our runs the likelihood never falls, and ends higher than it began.
    published: no run printed
