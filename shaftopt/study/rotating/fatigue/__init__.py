"""The `analysis` sets each shaft's `endurance` against the stress at its `notches` and other `points`.

`din743` checks the same notches by that standard.
"""
