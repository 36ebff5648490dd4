"""Gives the other open diameters sizes to try first, where bearings are open too.

A descent for each choice of bearings would take minutes. One continuous value is scanned quickly.
"""

from collections.abc import Sequence

import numpy as np

from shaftopt.search.problem import Continuous
from shaftopt.study.parts import Member
from shaftopt.study.rotating.rolling.bearing import Rolling
from shaftopt.study.rotating.rolling.shafts import source_of

_SIZES = np.r_[5:50:0.5, 50:120:1, 120:240:2, 240:401:5] / 1000
_BORES = (0.008, 0.2)  # m; those that the sizes leave room around
_LEAST_SIZES = 5


def add_trial_sizes(bearings: Sequence[Rolling], shafts: Sequence[Member]) -> None:
    draft, model = bearings[0].draft, bearings[0].model
    bores = [row.figures["bore"] for one in bearings if one.offer.is_choice and not one.swept for row in one.rows]
    if not bores or min(bores) < _BORES[0] or max(bores) > _BORES[1]:
        return
    ranges = [one for one in draft.variables.values() if isinstance(one, Continuous)]
    diameters = {source_of(model, shaft.whole.diameter) for shaft in shafts}
    grids = {one.name: _SIZES[((one.low or 0) <= _SIZES) & ((one.high or np.inf) >= _SIZES)] for one in ranges}
    if len(grids) < 2 or not diameters >= set(grids) or min(map(len, grids.values())) < _LEAST_SIZES:
        return
    if not any(check.sense == "equal" for check in draft.checks):  # a target falls between the sizes
        draft.trial_sizes = grids
