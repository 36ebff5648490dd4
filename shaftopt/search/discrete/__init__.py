"""Exact methods.

`grid` enumerates, with `costly` limits last. Where a problem is `separable`, `decompose` writes it as a `knapsack`,
which `merge` solves by dynamic programming and `milp` by HiGHS. Where only a looser problem separates, `relax` solves
that and checks its answers. Where nothing fits, `closest` finds a design near the limits.
"""
