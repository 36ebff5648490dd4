"""Which limits govern a design: those whose relaxing would gain.

`naming` decides. Among discrete options it asks what the `better` designs break, which lie a few `moves` away.
"""
