"""The tooling around the statistics library. Nothing here is needed to fit a model.

data      reads a table, and decides what its columns are
answer    describes a fit for an analyst
present   shows a lesson's sentences, tables and figures
audit     checks published numbers against a run
project   finds the notebooks and their parameters
running   runs notebooks with papermill, and caches the results
report    sets executed notebooks as HTML and PDF
commands  is the `mlelab` command
common    holds what several of these share
"""
