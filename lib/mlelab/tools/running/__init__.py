"""Run notebooks through papermill, and write what they produce.

batch      decides which notebooks run, and which of them may run side by side
runner     gives them to workers, and shows how far they have got
execution  takes one notebook through papermill
cells      prepares a notebook's cells for papermill, and tidies them afterwards
grid       lists the points of a chapter's grid
kernels    starts and ends the processes in which cells run
caching    keeps a result for as long as another run would give the same
output     replaces the files of an output folder, under a `lock`
"""
