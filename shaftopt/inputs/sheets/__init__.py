"""A spec `sheet`: which `columns` give the `fields` of `size`, and `warnings` of what may have been meant otherwise.

Its `contents` are what is kept of it.
"""
