"""What every section of a report is written with, in `markup`.

`steps` writes each numbered step, as `maths` with its `substitution`. `figure_tables` are tables under symbols, and
`formulas` the legend of such a table. `pictures` holds plots.
"""
