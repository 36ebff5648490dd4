"""The `analysis` sets each shaft's `endurance` against the stress at its `notches` and other `points`.

`din743` checks the same notches by that standard. Over a service, `damage` is summed at those points, with its
`damage_limits` and `damage_notes`; `logged` gives that of a torque log.
"""
