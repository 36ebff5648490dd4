"""The keys and the rolling bearings."""

import math
from collections.abc import Sequence

from shaftopt.graph.twins import Twin, origin_of
from shaftopt.report.calculation.supported.blocks import by_block
from shaftopt.report.calculation.supported.repeated import Case, Repeated
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_LENGTH
from shaftopt.study.rotating.lines import Line
from shaftopt.study.rotating.rolling.bearing import Rolling
from shaftopt.study.rotating.rolling.life import BEARING_LIFE, STATIC_FACTOR

OF_KEYS = ("D", "b", "h", "t", "h_k", "T_h", "S_k", "L_k")
IN_BLOCKS = ("R", "R_x", "P", "P_0", "n", "L", "s_0")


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
            name = str(design.item(named)) if design.model.has(named := Rolling.designation.of(at)) else "as given"
            cases.append(Case([at, name], results, [at], f"The bearing at {at}", [at]))
    return Repeated(steps, cases)


def bearings_by_block(steps: Steps, lines: Sequence[Line]) -> Repeated:
    """With a duty, each bearing's loads in each block, and the turns that it makes and is rated for there."""
    model, service, cases = steps.design.model, steps.design.study.service, list[Case]()
    if not service or not service.by_block or service.log:
        return Repeated(steps, cases)
    for at in (at for line in lines for at in line.bearings):
        for block, case in zip(service.blocks, service.by_block.cases, strict=True):
            # A twin's twin is the value with weight, which only a caution uses.
            own = [
                key
                for name, key in case.twins.items()
                if key.owner == at and model.has(key) and not isinstance(model.nodes[name].quantity, Twin)
            ]
            if results := [key for key in own if origin_of(key.quantity).symbol in ("L", STATIC_FACTOR.symbol)]:
                results.sort(key=lambda key: key.quantity.symbol)
                cases.append(Case([at, block.name], results, [at], besides=model.defined([block.cycles])))
    return by_block(steps, cases)
