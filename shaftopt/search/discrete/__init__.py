"""Exact methods.

`grid` enumerates, with `costly` limits last. Where a problem is `separable`, its `sums` make a `knapsack` for each of
the `conditions` of its shared variables. `decompose` takes those from a `shortlist`, and solves them by `merge`, which
is dynamic programming, or by `milp`. Where only a looser problem separates, `relax` solves that and checks its answers.
Where nothing fits, `nearest` finds the closest design of a problem that separates, and `closest` a close one of any.
`lower_bound` is for a search that stops short.
"""
