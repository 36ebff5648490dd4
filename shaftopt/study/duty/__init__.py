"""A service in which the loads change: `blocks` of time, speed and scale, or the levels of a torque log.

The study is read once, for a load case that is left open. `service` says which values that case sets, and what a check
needs in order to sum over the service. Last of all, `cases` works every value out again in each load case, and
`worst` makes each result, limit and warning that of the worst. So a check needs no code of its own to hold in all.
`conflicts` has what a load may state that cannot hold throughout.
"""
