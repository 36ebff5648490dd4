"""The steps of a design's calculation: its `equations`, in their `symbols`.

The `tracer` finds each step by a `recording` of its function, and `sources` has the works that steps cite. `worst`
follows an extreme to where it is worked out.
"""
