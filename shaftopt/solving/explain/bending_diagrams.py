"""Curves along each shaft line of one design, for drawing."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from shaftopt.mechanics.bending import beam
from shaftopt.mechanics.bending.equilibrium import at_stations
from shaftopt.mechanics.sampling import SAMPLE_COUNT
from shaftopt.solving.design import Design
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.deflections import LATERAL_DEFLECTION, curve_keys
from shaftopt.study.rotating.bending.moments import SPAN
from shaftopt.study.rotating.bending.stresses import SURFACE
from shaftopt.study.rotating.lines import Line


@dataclass(frozen=True)
class BendingDiagram:
    """SI values against `x`, which holds each inner station twice, so that a step shows as a jump."""

    stations: dict[str, float]  # the position of each along the line
    bearings: list[str]
    x: np.ndarray
    moment_y: np.ndarray  # from the forces along y
    moment_z: np.ndarray
    shear_y: np.ndarray  # the sum of the forces along y to the left
    shear_z: np.ndarray
    deflection_y: np.ndarray | None  # None without a modulus
    deflection_z: np.ndarray | None
    von_mises_stress: np.ndarray  # nominal: notches are not in it


def bending_diagrams(design: Design) -> list[BendingDiagram]:
    """One for each shaft line on bearings."""
    value = design.model.bind({name: values[design.row] for name, values in design.answer.points.items()})
    with np.errstate(all="ignore"):
        return [_diagram(value, line) for line in design.study.lines if line.bearings]


def _diagram(value: Callable[[str], Any], line: Line) -> BendingDiagram:
    def moments(plane: str) -> np.ndarray:
        return _joined([value(key).moments() for key in line.of_shafts(SPAN[plane])])

    def shears(plane: str) -> np.ndarray:
        return _joined([value(key).shears() for key in line.of_shafts(SPAN[plane])])

    def deflections(plane: str) -> np.ndarray | None:
        if not all(map(line.model.has, [*line.of_shafts(LATERAL_DEFLECTION), *line.of_shafts(Member.youngs_modulus)])):
            return None
        arguments = [map(value, curve_keys(shaft, plane)) for shaft in line.shafts]
        return _joined([beam.Span.deflections(*one) for one in arguments])

    positions = beam.position_curves([value(key) for key in line.of_shafts(Member.length)])
    stresses = [value(key).stresses().at_peak(beam.von_mises_stress) for key in line.of_shafts(SURFACE)]
    return BendingDiagram(
        dict(zip(line.stations, map(float, at_stations(positions)), strict=True)),
        list(line.bearings),
        _joined(positions),
        moments("y"),
        moments("z"),
        shears("y"),
        shears("z"),
        deflections("y"),
        deflections("z"),
        _joined(stresses),
    )


def _joined(curves: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([np.broadcast_to(curve, SAMPLE_COUNT) for curve in curves])
