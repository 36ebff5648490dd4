"""The checks that are made station by station, as SI data for a diagram: fatigue, damage and slope."""

from typing import NamedTuple

import numpy as np

from shaftopt.graph import Quantity
from shaftopt.solving.design import Design
from shaftopt.solving.explain.along import Trace
from shaftopt.solving.explain.axis import Axis
from shaftopt.study.rotating.bending.deflections import SLOPE
from shaftopt.study.rotating.fatigue.damage import DAMAGE
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR

_MOST_TIMES_LIMIT = 4  # a safety factor beyond this would flatten the others


class StationDiagram(NamedTuple):
    title: str
    result: Quantity
    x: np.ndarray
    values: np.ndarray
    limits: np.ndarray  # NaN where a place has none

    @property
    def is_limited(self) -> bool:
        return bool(np.isfinite(self.limits).any())

    def top(self) -> float:
        """The largest value to draw."""
        limit = np.nanmax(self.limits, initial=0)
        top, least = max(self.values.max(), limit), self.values.min()
        return min(top, max(_MOST_TIMES_LIMIT * (limit or least), 1.5 * least)) if self.result.limit == "min" else top

    def tightest(self) -> int:
        limits = self.limits if self.is_limited else 1
        with np.errstate(all="ignore"):
            use = limits / self.values if self.result.limit == "min" else self.values / limits
        return int(np.nan_to_num(use, nan=-1).argmax())

    def limit_lines(self, axis: Axis) -> list[Trace]:
        if (self.limits == self.limits[0]).all():
            return [(np.array([0, axis.length]), np.full(2, self.limits[0]))]
        pairs = zip(self.x, self.limits, strict=True)
        return [(axis.around(x), np.full(2, limit)) for x, limit in pairs if np.isfinite(limit)]


def diagrams_at_stations(axis: Axis, design: Design) -> list[StationDiagram]:
    """`design` has the worst of every load case, as the limits do, where that of the axis may have one case alone."""
    diagrams = []
    for result in (FATIGUE_FACTOR, DAMAGE, SLOPE):
        values = {name: abs(design.get(result.of(name))) for name in axis.x}
        limits = {name: design.bound(result.limit, result.of(name)) for name in axis.x}
        places = {name: (axis.x[name], value, limits[name]) for name, value in values.items() if np.isfinite(value)}
        for stretch, x in axis.stretches():
            key, ends = result.of(stretch.member), (values[stretch.member.start], values[stretch.member.end])
            sign, worst = -1 if result.limit == "min" else 1, design.get(key)
            if np.isfinite(worst) and not any(sign * end >= sign * worst - 1e-9 * worst for end in ends):
                # It is worst between its ends.
                places[key] = (x.mean(), worst, design.bound(result.limit, key))
        overall = design.bound(result.limit, result.of())
        points = np.array(list(places.values()), float).reshape(-1, 3)
        if result != SLOPE:  # the overall slope is that of the bearings alone
            points[:, 2] = (np.fmax if result.limit == "min" else np.fmin)(points[:, 2], overall)
        worst_case = ", in the worst case" if design.study.service and result != DAMAGE else ""
        diagrams += [StationDiagram(result.meaning + worst_case, result, *points.T)] if places else []
    return diagrams
