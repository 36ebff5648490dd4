"""Cuts for a search: sums over the steps that every design which meets a limit must keep.

The `cutter` finds what a limit follows. `whirl` has Rayleigh's bounds. `bending` has deflections by virtual work, and
holds a moment within the `capacity` of its section, allowing for the line's other `load_cases`.
"""

from shaftopt.solving.cuts.cutter import Cutter
