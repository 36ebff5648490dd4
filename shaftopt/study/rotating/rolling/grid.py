"""Puts the other open diameters on a grid, where bearings are open too.

A descent for each choice of bearings would take minutes and prove nothing. One continuous value is scanned quickly.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shaftopt.inputs import listed
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.search.problem import Continuous
from shaftopt.study.language.values import choose
from shaftopt.study.parts import Member
from shaftopt.study.rotating.rolling.bearing import Rolling
from shaftopt.study.rotating.rolling.shafts import source_of

_SIZES = np.r_[5:50:0.5, 50:120:1, 120:240:2, 240:401:5] / 1000
_BORES = (0.008, 0.2)  # m; those that the sizes leave room around
_LEAST_SIZES = 5


def put_on_grid(bearings: Sequence[Rolling], shafts: Sequence[Member]) -> None:
    draft, model = bearings[0].draft, bearings[0].model
    bores = [row.figures["bore"] for one in bearings if one.offer.is_choice and not one.swept for row in one.rows]
    if not bores or min(bores) < _BORES[0] or max(bores) > _BORES[1]:
        return
    ranges = [one for one in draft.variables.values() if isinstance(one, Continuous)]
    diameters = {source_of(model, shaft.whole.diameter) for shaft in shafts}
    grids = {one.name: _SIZES[((one.low or 0) <= _SIZES) & ((one.high or np.inf) >= _SIZES)] for one in ranges}
    if len(grids) < 2 or not diameters >= set(grids) or min(map(len, grids.values())) < _LEAST_SIZES:
        return
    if any(check.sense == "equal" for check in draft.checks):
        return  # a target falls between the sizes
    for name, sizes in grids.items():
        node = model.nodes[name]
        del draft.variables[name]
        index, _ = choose(draft, node.key, len(sizes), {}, node.place, ordered=True)
        model.replace(replace(node, function=sizes.__getitem__, inputs=(index,)))
    ends = [draft.shown(size, LENGTH) for size in (_SIZES[0], _SIZES[-1])]
    draft.note(
        f"Warning: beside an open bearing, {listed(list(grids))} are searched from {ends[0]} to {ends[1]} in steps of "
        "0.5 mm, or 1 to 5 mm above 50 mm. The proof covers only those sizes. Give each its own min, max and step."
    )
