"""`forces` and `wheels` load a line; its `analysis` finds `moments`, `deflections` and `stresses`; then `column`.

Each `wheel` has its forces from its `teeth`, or from `belts`.
"""
