"""The factors of DIN 743 at each notch of a design, side by side."""

from typing import NamedTuple

from shaftopt.graph import Key, Working
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER, STRESS
from shaftopt.solving.design import Design
from shaftopt.study.rotating.fatigue.din743.symbols import FATIGUE_SAFETY, YIELD_SAFETY


class Point(NamedTuple):
    station: str
    name: str
    factors: list[Key]  # each after those that it follows from


def checked_points(design: Design) -> list[Point]:
    """Each station's worst point in fatigue and in yield, where that is a notch or the worst of all."""
    model, safeties = design.model, (FATIGUE_SAFETY, YIELD_SAFETY)
    points = [(key.owner, key.point) for node in model.nodes.values() if (key := node.key).quantity is FATIGUE_SAFETY]
    kept = set()
    for safety in safeties:
        values = {(station, name): design.value(safety.of(station, point=name)) for station, name in points}
        ranked = sorted(points, key=values.__getitem__)
        notched = {station: (station, name) for station, name in ranked[::-1] if not name.startswith("end of")}
        kept |= {*notched.values(), *ranked[:1]}
    return [
        Point(station, name, _factors(design, [safety.of(station, point=name) for safety in safeties]))
        for station, name in points
        if (station, name) in kept
    ]


def _factors(design: Design, safeties: list[Key]) -> list[Key]:
    """The sizes, stresses and pure numbers of the point itself and of its shaft, and the given sizes behind them."""
    nodes, own = design.model.nodes, (safeties[0].owner, safeties[0].point)
    shafts = {member.name for member in design.study.driveline.members}
    keys = [nodes[name].key for name in design.model.in_order(safeties, lambda _: False)]
    found = [
        key
        for key in keys
        if type(key.quantity) is Working and key.quantity.symbol
        if ((key.owner, key.point) == own and key.quantity.kind in (NUMBER, STRESS, LENGTH))
        or (key.owner in shafts and key.quantity.kind in (NUMBER, STRESS))
    ]
    sizes = [one for key in found if key.point for one in nodes[key].inputs if one.quantity.kind == LENGTH]
    given = {key.quantity.symbol: key for key in sizes[::-1] if key.is_public and design.value(key)}
    return [*list(given.values())[::-1], *found]
