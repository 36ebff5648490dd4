"""A `load`, a module for each kind, and their table in `sources`.

The kinds are `machines`, `log`, `hydraulic`, `inertia`, `lever`, `friction` and `distributed`. Any may act through a
`universal_joint`, or over a `speed_range`.
"""
