"""From a file, or a bundled set, to the arrays that a model takes.

reading   turns a file into a table
roles     decides what each column is for, or asks
forms     lists the models, and the form of table that each takes
examples  lists the bundled data sets
request   holds what the user asked for, and words the commands that we suggest
values    turns the chosen columns into numbers
dataset   is the way in: `load` for a notebook, and `read` for the commands
"""
