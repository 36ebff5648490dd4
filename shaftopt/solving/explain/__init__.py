"""One design for its reader: its `workings`, `torsion_diagrams` and `bending_diagrams`.

`vibration_diagrams` has the response against speed, and `din743` the factors at each notch. `load_cases` picks the
block of a duty to show. Plots and the page lay the lines on one `axis`, and draw the loads `applied` to them and the
diagrams `along` them and `at_stations`. A checker verifies the solver by `free_bodies` and by `rayleigh`.
"""
