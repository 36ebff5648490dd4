"""`forces` and `wheels` load a line; its `analysis` finds `reactions`, `moments`, `deflections` and `stresses`.

Each `wheel` has its forces from its `teeth`, or from `belts`. Then come `column`, and the remark on a `stocky` span.
"""
