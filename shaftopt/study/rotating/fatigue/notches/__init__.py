"""A `notch`, a module for each kind, and their table in `kinds`.

The kinds are `shoulder`, `keyseat`, `groove`, `cross_hole`, `press_fit` and `spline`. Some leave a `net_section`, pass
torque to a `hub`, or take factors that were `tested` on specimens.
"""
