"""A study into an `answer`.

`solve` gives the search its `problem`, and `judge` checks afresh whatever comes back. `advice` solves again with limits
relaxed, and `ties` takes the lightest bearing that serves. A `design` is one row of an answer, which `explain`
works out. Continuous diameters beside open bearings start on a grid, in `refining`. `gap` says how far an unproved
answer may be from the best. A design can be written as a `plain` study, or read as parts for the `shop`.

A stored search is kept under a `fingerprint`. Steps that are tied together are bounded by `open_bands` and `cuts`.
`judge` takes its `verdicts` on each limit, and names those `governing`.
"""

from shaftopt.solving.answer import GOOD, Answer, Column, given
from shaftopt.solving.design import Design, design_of
from shaftopt.solving.judge import in_reading_order
from shaftopt.solving.solve import Options, solve_study
