"""A study's text into a graph of values.

A `reading` takes it in the `language` of values and limits: the `parts`, any `places` by distance, the `driveline` that
joins them, and the `loads`. It then adds `torsion`, any `rotating` checks, the `totals` and the `defaults`. `build`
makes a reading for each order of the places, adds the `cautions`, and holds all that through any `duty`.
`document` writes a study out again.
"""
