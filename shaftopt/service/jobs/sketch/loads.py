"""The loads of a sketch, gathered by place, each as a symbol, a sign and its words."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from shaftopt.inputs.quantities.kinds import FORCE, TORQUE, Kind
from shaftopt.report.figures import amount
from shaftopt.solving.explain import applied
from shaftopt.solving.explain.axis import Axis
from shaftopt.study.language.glossary import REACTION
from shaftopt.study.rotating.bending.forces import FORCE_PER_LENGTH


class _Part(NamedTuple):
    start: str
    end: str  # the same station, unless it is spread along a shaft
    symbol: str
    value: float
    kind: Kind
    remark: str = ""


def of(axis: Axis) -> list[dict[str, Any]]:
    by_place: dict[tuple[float, float], list[dict[str, Any]]] = {}
    for part in _parts(axis):
        if abs(part.value) > 1e-9:
            text = f"{part.symbol} {amount(part.value, part.kind, axis.design.answer.units)}{part.remark}"
            entry = {"symbol": part.symbol, "sign": 1 if part.value > 0 else -1, "text": text.replace("-", "−")}
            by_place.setdefault((axis.x[part.start], axis.x[part.end]), []).append(entry)
    return [{"x": sorted(place), "parts": parts} for place, parts in by_place.items()]


def _parts(axis: Axis) -> Iterator[_Part]:
    design = axis.design
    for load in design.study.loads:
        at, torque = load.station, design.get(load.design_torque, 0) if load.source else 0
        if load.member is None:
            yield _Part(at, at, "T", torque, TORQUE)
        else:
            yield _Part(at, load.member.end, "T", torque, TORQUE, " in all")
        yield from (_Part(at, at, f"F{way}", force, FORCE) for way, force in applied.forces_of(design, load).items())
    for at in filter(axis.on_bearings().__contains__, axis.x):
        yield _Part(at, at, "T", design.get(REACTION.of(at), 0), TORQUE, ", the rest")
    for line in design.study.lines:
        for at, forces in applied.mesh_forces(design, line):
            yield from (_Part(at, at, f"F{way}", force, FORCE) for way, force in forces.items())
        yield from (_Part(at, at, "Fy", force, FORCE, ", weight") for at, force in applied.weights(design, line))
        yield from (_Part(at, at, "Fx", force, FORCE) for at, force in applied.thrusts(design, line))
        yield from (_Part(at, at, f"M{way}", couple, TORQUE) for at, way, couple in applied.couples(design, line))
        for shaft, way, rate in applied.spread_forces(design, line):
            yield _Part(shaft.start, shaft.end, f"w{way}", rate, FORCE_PER_LENGTH)
