"""Slopes and lateral deflections.

Each shaft's flexure is found alone and then summed along the line, so a block of designs holds no samples unless the
largest deflection between stations is wanted.
"""

from typing import Any

import numpy as np

from shaftopt.inputs.kinds import ANGLE, LENGTH, NUMBER
from shaftopt.mechanics.bending import Span, elastic_line
from shaftopt.mechanics.sampling import in_blocks, peak
from shaftopt.search.problem import Array
from shaftopt.study.model import Model
from shaftopt.study.rotating.lines import PLANES, Line
from shaftopt.study.rotating.moments import add_items

_METHOD = "From EI v″ = M, integrated along the line and set to zero at the bearings."


def add_deflections(line: Line) -> None:
    """Defines STATION:slope y, STATION:deflection y and the same in z, and their resultants."""
    model = line.shafts[0].table.draft.model
    for plane in PLANES:
        _add_plane(model, line, plane)
    for station in line.stations:
        model.add(f"{station}.slope", ANGLE, _slope, *(f"{station}:slope {plane}" for plane in PLANES))
        key = f"{station}.lateral_deflection"
        if station in line.bearings:
            model.constant(key, LENGTH, 0)
        else:
            model.add(key, LENGTH, _deflection, *(f"{station}:deflection {plane}" for plane in PLANES))
    for shaft in line.shafts:
        inputs = [key for plane in PLANES for key in curve_keys(shaft.name, shaft.start, plane)]
        model.costly.add(model.add(f"{shaft.name}.lateral_deflection", LENGTH, _largest_deflection, *inputs))


def curve_keys(shaft: str, start: str, plane: str) -> tuple[str, str, str]:
    """The keys of the arguments of `Span.deflections`."""
    return f"{shaft}:span {plane}", f"{start}:slope {plane}", f"{start}:deflection {plane}"


def _add_plane(model: Model, line: Line, plane: str) -> None:
    if plane not in line.planes:
        for station in line.stations:
            model.constant(f"{station}:slope {plane}", ANGLE, 0)
            model.constant(f"{station}:deflection {plane}", LENGTH, 0)
        return
    count, bearings = len(line.shafts), line.indices(line.bearings)
    flexures = [
        model.add(f"{name}:flexure {plane}", NUMBER, Span.flexure, f"{name}:span {plane}")
        for name in line.of_shafts("")
    ]

    def solve(*values: Any) -> list[Array]:
        """The slope and the deflection at each station, from EI v″ = M."""
        slopes, deflections = elastic_line(values[:count], values[count : 2 * count], bearings[0], bearings[-1])
        # The middle of a symmetric line must show no slope, not round-off.
        return [np.round(slope, 16) for slope in slopes] + deflections

    # A modulus is named so that one that is missing makes the result absent.
    inputs = *line.of_shafts(".length"), *flexures, *line.of_shafts(".youngs_modulus")
    solution = model.add(line.key(f"elastic line {plane}"), NUMBER, solve, *inputs)
    add_items(model, solution, line.stations, f"slope {plane}", ANGLE, 0, _METHOD)
    add_items(model, solution, line.stations, f"deflection {plane}", LENGTH, count + 1, _METHOD)


def _slope(slope_y: Array, slope_z: Array) -> Array:
    return np.sqrt(slope_y**2 + slope_z**2)


def _deflection(deflection_y: Array, deflection_z: Array) -> Array:
    return np.sqrt(deflection_y**2 + deflection_z**2)


def _largest_deflection(*planes: Any) -> Array:
    """The largest resultant deflection along the part, from EI v″ = M."""

    def largest(y: list[Any], z: list[Any]) -> Array:
        return np.sqrt(peak(Span.deflections(*y) ** 2 + Span.deflections(*z) ** 2))

    return in_blocks(largest, list(planes[:3]), list(planes[3:]))
