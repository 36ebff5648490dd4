"""Bending: the `equilibrium` of a line of `segment`s, the `beam` that they form, and its `influence` lines.

`slender` has uniform bars in closed form, and `sections` the figures of those that are not round.
"""
