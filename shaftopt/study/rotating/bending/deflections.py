"""Slopes and lateral deflections.

Each shaft's flexure is found alone and then summed along the line, so a block of designs holds no samples unless the
largest deflection between stations is wanted.
"""

from typing import Any

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs.quantities.kinds import ANGLE, LENGTH, NUMBER
from shaftopt.mechanics.arrays import resultant
from shaftopt.mechanics.bending.beam import Rest, Span, elastic_line
from shaftopt.mechanics.bending.equilibrium import Restraint
from shaftopt.mechanics.sampling import in_blocks, peak
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.moments import SPAN
from shaftopt.study.rotating.bending.reactions import REACTION, REACTION_COUPLE
from shaftopt.study.rotating.lines import PLANES, Line

SLOPE = Quantity("slope", ANGLE, "v′", "Slope", "max", signed=True)
LATERAL_DEFLECTION = Quantity("lateral_deflection", LENGTH, "v", "Lateral deflection", "max", signed=True)
_SLOPE = {y: Working(f"slope {y}", ANGLE, f"v′_{y}", f"Slope along {y}") for y in PLANES}
_DEFLECTION = {y: Working(f"deflection {y}", LENGTH, f"v_{y}", f"Deflection along {y}") for y in PLANES}
_YIELD = {y: Working(f"support deflection {y}", LENGTH) for y in PLANES}
_TILT = {y: Working(f"support slope {y}", ANGLE) for y in PLANES}


def add_deflections(line: Line) -> None:
    model = line.model
    for plane in PLANES:
        _add_plane(line, plane)
    for station in line.stations:
        if station in line.supports and line.supports[station].clamped:
            model.constant(SLOPE.of(station), 0)
        else:
            model.add(SLOPE.of(station), resultant, *(slope.of(station) for slope in _SLOPE.values()))
        if line.is_still(station):
            model.constant(LATERAL_DEFLECTION.of(station), 0)
        else:
            model.add(LATERAL_DEFLECTION.of(station), resultant, *(one.of(station) for one in _DEFLECTION.values()))
    for shaft in line.shafts:
        inputs = *curve_keys(shaft, "y"), *curve_keys(shaft, "z")
        model.costly.add(model.add(LATERAL_DEFLECTION.of(shaft), _largest_deflection, *inputs))


def curve_keys(shaft: Member, plane: str) -> tuple[Key, Key, Key]:
    """The arguments of `Span.deflections`."""
    return SPAN[plane].of(shaft), _SLOPE[plane].of(shaft.start), _DEFLECTION[plane].of(shaft.start)


def _add_plane(line: Line, plane: str) -> None:
    model, count = line.model, len(line.shafts)
    results = [quantity[plane].of(station) for quantity in (_SLOPE, _DEFLECTION) for station in line.stations]
    if plane not in line.planes:
        for key in (quantity[plane].of(station) for station in line.stations for quantity in (_SLOPE, _DEFLECTION)):
            model.constant(key, 0)
        return
    flexure = Working(f"flexure {plane}", NUMBER)
    flexures = [model.add(flexure.of(shaft), Span.flexure, SPAN[plane].of(shaft)) for shaft in line.shafts]
    # The line is placed by its outermost supports, or by the one of a cantilever.
    outer = {line.stations.index(at): at for at in (line.bearings[0], line.bearings[-1])}
    yields = {
        index: model.add(_YIELD[plane].of(at), Restraint.deflection, line.restraints[index], REACTION[plane].of(at))
        for index, at in outer.items()
        if at in line.soft
    }
    tilts = [
        model.add(_TILT[plane].of(at), Restraint.slope, line.restraints[index], REACTION_COUPLE[plane].of(at))
        for index, at in outer.items()
        if len(outer) == 1
    ]

    def solve(*values: Any) -> list[Array]:
        """The slope and the deflection at each station, from EI v″ = M."""
        moved = values[3 * count :]
        rest = Rest(dict.fromkeys(outer, 0.0) | dict(zip(yields, moved, strict=False)), *moved[len(yields) :])
        slopes, deflections = elastic_line(values[:count], values[count : 2 * count], rest)
        # The middle of a symmetric line must show no slope, not round-off.
        return [np.round(slope, 16) for slope in slopes] + deflections

    # A modulus is named so that one that is missing makes the result absent.
    inputs = *line.of_shafts(Member.length), *flexures, *line.of_shafts(Member.youngs_modulus)
    solution = model.add(line.working(f"elastic line {plane}", NUMBER), solve, *inputs, *yields.values(), *tilts)
    law = "EI θ′ = M and v′ = θ − V / (κGA)" if line.shears else "EI v″ = M"
    held = "placed where its supports hold it" if line.restraints else "set to zero at the bearings"
    for index, key in enumerate(results):
        model.item(key, solution, index, f"From {law}, integrated along the line and {held}.")


def _largest_deflection(*planes: Any) -> Array:
    """The largest resultant deflection along the part, from EI v″ = M."""

    def largest(y: list[Any], z: list[Any]) -> Array:
        return np.sqrt(peak(Span.deflections(*y) ** 2 + Span.deflections(*z) ** 2))

    return in_blocks(largest, list(planes[:3]), list(planes[3:]))
