"""Start a process for each run of a notebook, connect to it, and end it.

In the build's process:

processes    starts and ends the others
preloading   says which imports may be done beforehand
environment  has their variables and configuration files
connection   lends papermill a kernel
bare_engine  lends papermill a bare shell, which is quicker

In the notebook's process:

launcher     is the script that is started
activity     logs the files that the notebook uses
bare_shell   runs plain cells without a kernel
"""
