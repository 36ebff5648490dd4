"""`sizing` turns a `spec`, with its `drives` and `rotating` fields, into `rows` of diameters, found or checked.

`alternatives` opens a spec to bars and tubes, and `derivation` finds the diameter that each limit requires alone.
"""
