"""Optimisers over a `problem`. Nothing here knows of shafts.

`solve` picks a `discrete`, `coupled`, `continuous` or `sampled` method, with its `fallbacks`, or gives one of its
`refusals`. `sweep` hands the method each `task`, and `stopping` completes what it leaves unproved. All methods
compare `designs` by `scoring` and `pareto`. A problem may offer `cuts` for the limits that couple its variables.
A sweep's `shares` are solved here, in other processes or on a cluster. HiGHS is called only through `highs`.

A batch size or a count of steps with no source beside it is an empirical budget: it changes the time taken, or when a
proof is given up, and never what an exact answer is.
"""
