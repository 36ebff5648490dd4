"""The torques, forces and couples that are put on a design's shafts, in SI."""

from collections.abc import Iterator, Sequence
from math import prod

from shaftopt.graph import Term
from shaftopt.solving.design import Design
from shaftopt.study.language.glossary import MASS
from shaftopt.study.loads.load import Load
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.forces import LATERAL_FORCE
from shaftopt.study.rotating.bending.wheels import WHEEL_FORCE
from shaftopt.study.rotating.lines import Line


def forces_of(design: Design, load: Load) -> dict[str, float]:
    """By axis, across the shaft: that given, with its service factor, and that of a wheel."""
    given = {axis: design.get(LATERAL_FORCE[axis].of(load), 0) * design.value(load.service_factor) for axis in "yz"}
    return {axis: round(force + design.get(WHEEL_FORCE[axis].of(load), 0), 9) for axis, force in given.items()}


def mesh_forces(design: Design, line: Line) -> Iterator[tuple[str, dict[str, float]]]:
    """At each station, those of the gears that join two shafts."""
    gears = {gear.name for gear in design.study.driveline.gears}
    for station in line.stations:
        terms = {axis: [one for one in line.forces[axis].get(station, ()) if one.key.owner in gears] for axis in "yz"}
        yield station, {axis: _sum(design, own) for axis, own in terms.items()}


def weights(design: Design, line: Line) -> Iterator[tuple[str, float]]:
    """Of the disks at each station, along y."""
    for station, terms in line.forces["y"].items():
        if force := _sum(design, [one for one in terms if one.key.quantity == MASS]):
            yield station, force


def thrusts(design: Design, line: Line) -> Iterator[tuple[str, float]]:
    for station, terms in line.forces["x"].items():
        if force := _sum(design, terms):
            yield station, force


def couples(design: Design, line: Line) -> Iterator[tuple[str, str, float]]:
    """Each with its station, and the axis that it is about."""
    for plane, axis, sign in (("y", "z", -1), ("z", "y", 1)):
        for station, terms in line.couples[plane].items():
            if couple := sign * _sum(design, terms):
                yield station, axis, couple


def spread_forces(design: Design, line: Line) -> Iterator[tuple[Member, str, float]]:
    """Per length, each with its shaft and its axis."""
    for plane, by_piece in line.spread.items():
        for shaft, terms in {piece.whole: terms for piece, terms in by_piece.items()}.items():
            if rate := _sum(design, terms):
                yield shaft, plane, rate


def _sum(design: Design, terms: Sequence[Term]) -> float:
    return round(sum(one.coefficient * prod(map(design.get, (one.key, *one.factors))) for one in terms), 9)
