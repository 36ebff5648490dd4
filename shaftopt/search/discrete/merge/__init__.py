"""Exact optima and Pareto sets of a knapsack, by dynamic programming over nondominated partial designs.

`stages` finds the few sums that a partial design must carry, and `chain` adds the groups, by `dominance`. `multipliers`
gives a Lagrangian `bound` that prunes it, and where the rows form `walks`, a cost `to_go` prunes
further. `deepening` repeats this for one goal, and `slices` for each part of a front of two. `optimum` and `fronts`
first simplify the knapsack where they can. All share a `status`.
"""

from shaftopt.search.discrete.merge.fronts import front
from shaftopt.search.discrete.merge.optimum import any_design, k_best, lower_bound
from shaftopt.search.discrete.merge.status import MergeStatus
