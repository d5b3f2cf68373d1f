# Claims of tut2's two coins, for which it prints no estimate. docs/ledger.md describes the format.
source: tut2
problem: The two coins
parts:
  E-step and M-step: Sharing out the tosses
  starts: Where EM ends

settings:
  start: [0.6, 0.5]
  starts: [[0.6, 0.5], [0.9, 0.1], [0.2, 0.8], [0.05, 0.3], [0.7, 0.7]]
  tolerance: 1e-6
  max_iterations: 5000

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
    needs: [start, starts]
    note: Tut2 states the theorem, and prints no run. Each of ours is checked to gain in all, and never to fall.
    published: no run printed
