"""One design for its reader: `equations` in their `symbols`, `torsion_diagrams` and `bending_diagrams`.

The `tracer` finds each step, by a `recording` of its function, and `sources` has the works that steps cite.
`vibration_diagrams` has the response against speed, and `din743` the factors at each notch. `load_cases` picks the
block of a duty to show. Plots and the page lay the lines on one `axis`, and draw the loads `applied` to them and the
diagrams `along` them and `at_stations`.
"""
