"""One design for its reader: `equations` in their `symbols`, `torsion_diagrams` and `bending_diagrams`.

`vibration_diagrams` has the response against speed, and `din743` the factors at each notch. `load_cases` picks the
block of a duty to show.
"""
