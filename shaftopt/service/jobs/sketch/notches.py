"""The notches of a sketch: to scale where the shaft can be drawn for the shop, and else as symbols."""

from contextlib import suppress
from typing import Any

from shaftopt.inputs import InputError
from shaftopt.solving.explain.axis import Axis
from shaftopt.solving.shop import Workpiece, workpieces_of
from shaftopt.solving.shop.chains import chains_of
from shaftopt.solving.shop.workpiece import SAME, Groove, Keyseat

_MM = 1e-3


def of(axis: Axis) -> list[dict[str, Any]]:
    found = {
        (station, kind): {"kind": kind, "x": axis.x[station], "text": kind.replace("_", " ")}
        for station, kind in axis.notches()
    }
    with suppress(InputError):  # asking for its drawing says why it has none
        for chain, part in zip(chains_of(axis.design), workpieces_of(axis.design), strict=True) if found else ():
            first, *_, last = chain.x
            sense = 1 if axis.x[last] > axis.x[first] else -1
            for station, kind in found:
                if station in chain.x:
                    shape = _shape(part, kind, chain.x[station])
                    ends = [axis.x[first] + sense * _MM * x for x in shape.pop("ends", ())]
                    found[station, kind] |= shape | ({"ends": sorted(ends)} if ends else {})
    return list(found.values())


def _shape(part: Workpiece, kind: str, x: float) -> dict[str, Any]:
    if kind == "shoulder":
        radii = [one.radius for one in part.fillets if abs(one.head.real - x) < SAME]
        return {"radius": radii[0] * _MM, "text": f"R{part.figure(radii[0])}"} if radii else {}
    cuts = {"keyseat": part.keyseats, "groove": part.grooves, "cross_hole": part.holes, "spline": part.splines}
    own: Any = cuts.get(kind, ())
    cut = min(own, key=lambda one: max(one.start - x, x - one.end, 0), default=None)
    if cut is None:
        return {}
    floor = cut.floor if isinstance(cut, Keyseat) else cut.root / 2 if isinstance(cut, Groove) else None
    return {"ends": (cut.start, cut.end)} | ({} if floor is None else {"floor": floor * _MM})
