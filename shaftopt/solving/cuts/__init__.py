"""Conditions for a search: sums over the steps that every design which meets a limit must keep.

The `cutter` finds what a limit follows. `whirl` has Rayleigh's bounds. `bending` has deflections by virtual work, and
holds a load within the `capacity` of its section, allowing for the line's other `load_cases`. `torsion` does the like
for redundant torques, with an `affine` expansion of each rotation. Capacities come from `trials` of the study's own
formulas, and `steps` has a line's tables.
"""

from shaftopt.solving.cuts.cutter import Cutters
