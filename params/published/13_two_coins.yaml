# Claims of tut2's two coins, for which it prints no estimate. docs/ledger.md describes the format.
source: tut2

settings:
  start: [0.6, 0.5]

claims:
  data:
    item: tut2-coin-data
    claim: The tosses
    check: method
    note: Our counts are checked against the printed sequences.
    published: HTTTT HTTHT, HHTTH THHTH, TTTHT THHTT, TTHTH TTTHT, THHTH HTHHT
  ascent:
    item: coin-estimates
    claim: The likelihood under EM, in tut2
    check: equal
    published: never falls
