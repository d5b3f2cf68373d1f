# Claims of tut2's two coins, for which it prints no estimate. docs/ledger.md describes the format.
settings:
  start: [0.6, 0.5]

claims:
  data:
    item: tut2-coin-data
    claim: Heads in each printed sequence
    check: equal
    published:
      HTTTT HTTHT: 3
      HHTTH THHTH: 6
      TTTHT THHTT: 3
      TTHTH TTTHT: 3
      THHTH HTHHT: 6
  ascent:
    item: coin-estimates
    claim: The likelihood under EM, in tut2
    check: equal
    published: never falls
