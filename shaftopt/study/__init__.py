"""A study's text into a graph of values.

`build` reads it in the `language` of values and limits: the `parts`, any `places` by distance, the `driveline` that
joins them, and the `loads`. It then adds `torsion`, any `rotating` checks, the `totals`, the `defaults` and the
`cautions`, and holds all that through any `duty`. `document` writes a study out again.
"""
