"""The last resort, which proves nothing.

`sampling` runs Optuna's `trials`, which a `storage` may keep. Before and after them come `restarts` of local searches,
whose `steps` over a `lattice` of designs follow an `approximation`. Continuous values get a last `polish`.
"""
