"""Which column of a table plays which part, and when to ask. `rule` is the way in.

A *question* stops the command, and lists each flag that would settle it. A *doubt* is
a sentence beside the estimates. Evidence against what was assumed makes a question,
and a mere possibility makes a doubt.

columns      finds columns by name, and checks their cells
names        what a column's name says of it
evidence     what a column's cells say of it
rule         gives the columns their roles
two_times    asks about intervals and late entry
life_tables  asks about rows that count failures
repairs      handles a unit that has several rows
dates        makes durations from start and end dates
predictors   makes the design matrix
assumptions  tests what the rule assumed
"""
