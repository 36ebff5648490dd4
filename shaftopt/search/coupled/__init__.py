"""Branch and bound, for discrete problems whose limits tie the groups of variables together.

A `plan` sorts variables into groups, and there is a `space` of tables for each choice of the shared ones. Each `node`
of the `tree` holds some options, a box of the unknowns and some cuts. `bounding` shrinks it, by its `relaxation`, to
what may beat the `archive`, and `separation` adds the cuts that it lacks. Its cheapest designs are `listed`, with
a `surrogate` limit to prune them. `settling` refutes most of those, and `judging` evaluates the rest in full. Where too
many remain, `branching` divides the node. `exploring` finds a good design to start from.
"""
