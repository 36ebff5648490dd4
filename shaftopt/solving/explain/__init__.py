"""One design for its reader: `equations` in their `symbols`, `torsion_diagrams` and `bending_diagrams`.

`load_cases` picks the block of a duty to draw.
"""
