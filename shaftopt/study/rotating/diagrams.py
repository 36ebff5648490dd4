"""Curves along each shaft line of one design, for drawing."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from shaftopt.mechanics import bending
from shaftopt.mechanics.sampling import SAMPLE_COUNT
from shaftopt.study.answer import Answer
from shaftopt.study.model import Model
from shaftopt.study.rotating.deflections import curve_keys
from shaftopt.study.rotating.lines import Line


@dataclass(frozen=True)
class BendingDiagram:
    """SI values against `x`, which holds each inner station twice, so that a step shows as a jump."""

    stations: dict[str, float]  # the position of each along the line
    bearings: list[str]
    x: np.ndarray
    moment_y: np.ndarray  # from the forces along y
    moment_z: np.ndarray
    deflection_y: np.ndarray | None  # None without a modulus
    deflection_z: np.ndarray | None
    von_mises_stress: np.ndarray  # nominal: notches are not in it


def bending_diagrams(answer: Answer, row: int) -> list[BendingDiagram]:
    """One for each shaft line on bearings."""
    origin = answer.origin(row)
    if origin is None or origin[0].study is None:
        return []
    study = origin[0].study
    value = study.draft.model.bind({name: values[origin[1]] for name, values in origin[0].points.items()})
    with np.errstate(all="ignore"):
        return [_diagram(study.draft.model, value, line) for line in study.lines if line.bearings]


def _diagram(model: Model, value: Callable[[str], Any], line: Line) -> BendingDiagram:
    def moments(plane: str) -> np.ndarray:
        return _joined([value(key).moments() for key in line.of_shafts(f":span {plane}")])

    def deflections(plane: str) -> np.ndarray | None:
        if not all(map(model.has, [*line.of_shafts(".lateral_deflection"), *line.of_shafts(".youngs_modulus")])):
            return None
        arguments = [map(value, curve_keys(shaft.name, shaft.start, plane)) for shaft in line.shafts]
        return _joined([bending.Span.deflections(*one) for one in arguments])

    positions = bending.position_curves([value(key) for key in line.of_shafts(".length")])
    stresses = [value(key).stresses().at_peak(bending.von_mises_stress) for key in line.of_shafts(":surface")]
    return BendingDiagram(
        dict(zip(line.stations, map(float, bending.at_stations(positions)), strict=True)),
        list(line.bearings),
        _joined(positions),
        moments("y"),
        moments("z"),
        deflections("y"),
        deflections("z"),
        _joined(stresses),
    )


def _joined(curves: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([np.broadcast_to(curve, SAMPLE_COUNT) for curve in curves])
