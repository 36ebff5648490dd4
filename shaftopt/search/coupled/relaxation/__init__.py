"""Turns a node into one cost for each option, such that no design's goal is below its sum.

The node is `linearised` about the centre of its box, with the `ranges` of the unknowns that each option allows.
`weighing` finds weights for its rows by a linear `programme`, and `lagrange` has the bounds that follow from them.
"""
