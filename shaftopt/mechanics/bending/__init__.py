"""Bending: the `equilibrium` of a line of `segment`s, the `beam` that they form, and its `influence` lines.

`slender` has uniform bars in closed form.
"""
