"""From a file, as people save it, to a table. `reader` is the way in.

The layout is settled from the first and last rows. The rest is cut into blocks of about
a megabyte, which pandas parses, so that no Python code visits every cell.

cells       decodes a file or a workbook, and finds its rows
delimiters  decides what parts the cells
indexing    cuts the text into blocks, and finds where each row ends
rows        holds those blocks, and splits a row into cells when asked
layout      finds the header, among titles and notes
parsing     has pandas parse the blocks
digits      restores the digits that pandas's quick conversion drops
numbers     reads decimal marks, thousands marks, and yes and no
missing     decides which cells are missing
"""
