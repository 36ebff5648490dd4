"""`forces` and `wheels` load a line; its `analysis` finds `reactions`, `moments`, `deflections` and `stresses`.

Then come `column`, and the remark on a `stocky` span.
"""
