"""The keys and the rolling bearings."""

import math
from collections.abc import Sequence

from shaftopt.graph import Quantity
from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report.calculation.supported.repeated import Case, Repeated
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_LENGTH
from shaftopt.study.rotating.lines import Line
from shaftopt.study.rotating.rolling.life import BEARING_LIFE, STATIC_FACTOR

OF_KEYS = ("D", "b", "h", "t", "h_k", "T_h", "S_k", "L_k")
_NAME = Quantity("bearing", TEXT)


def keys(steps: Steps) -> Repeated:
    study, cases = steps.design.study, []
    for at in (at for at in study.driveline.stations if steps.design.model.has(KEY_LENGTH.of(at))):
        shafts = [one for one in study.driveline.members if at in (one.start, one.end)]
        seat = min(shafts, key=lambda one: steps.design.get(one.diameter, math.inf))
        owners = [at, seat.name, seat.whole.name]
        cases.append(Case([at], [KEY_LENGTH.of(at)], owners, f"The key at {at}", owners))
    return Repeated(steps, cases)


def bearings(steps: Steps, lines: Sequence[Line]) -> Repeated:
    design, cases = steps.design, []
    for at in (at for line in lines for at in line.bearings):
        if results := [key for one in (BEARING_LIFE, STATIC_FACTOR) if design.model.has(key := one.of(at))]:
            name = str(design.item(_NAME.of(at))) if design.model.has(_NAME.of(at)) else "as given"
            cases.append(Case([at, name], results, [at], f"The bearing at {at}", [at]))
    return Repeated(steps, cases)
