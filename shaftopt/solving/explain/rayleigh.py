"""A line's first critical speed by Rayleigh's method, which a checker can follow where the solver's cannot be."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from shaftopt.mechanics.bending.beam import STANDARD_GRAVITY, bend
from shaftopt.solving.design import Design
from shaftopt.study.rotating.disks import CARRIED_MASS
from shaftopt.study.rotating.lines import Line
from shaftopt.study.rotating.segments import SEGMENT

_LUMPS = 6  # of the shaft's own mass, where it has fewer lengths


class Lump(NamedTuple):
    name: str
    x: float
    mass: float
    deflection: float  # along its own weight


def lumps(design: Design, line: Line) -> list[Lump]:
    """Under their own weight, reversed from span to span as the first mode is. None for a taper."""
    wholes = [design.item(key) for key in line.of_shafts(SEGMENT)]
    if any(one.is_tapered for one in wholes):
        return []
    total = sum(_number(one.length) for one in wholes)
    segments: list[Any] = []
    nodes, masses = [0], dict[int, tuple[str, float]]()
    for shaft, whole in zip(line.shafts, wholes, strict=True):
        length = _number(whole.length)
        count = max(round(_LUMPS * length / total), 1)
        for _ in range(count):
            segments += [replace(whole, length=length / count / 2)] * 2
            masses[len(segments) - 1] = shaft.whole.name, _number(whole.masses_per_length()) * length / count
        nodes.append(len(segments))
    for station, node in zip(line.stations, nodes, strict=True):
        masses[node] = f"disk at {station}", design.get(CARRIED_MASS.of(station), 0)
    held = {nodes[at]: one for at, one in line.held_by([design.item(key) for key in line.restraints.values()]).items()}
    rigid = [node for node, one in held.items() if one.stiffness is None]
    senses = {node: (-1) ** sum(at < node for at in rigid) for node, (_, mass) in sorted(masses.items()) if mass > 0}
    weights = {node: sense * masses[node][1] * STANDARD_GRAVITY for node, sense in senses.items()}
    with np.errstate(all="ignore"):
        deflections = bend(segments, held, weights).deflections
    x = np.cumsum([0, *(one.length for one in segments)])
    return [
        Lump(masses[node][0], float(x[node]), masses[node][1], sense * _number(deflections[node]))
        for node, sense in senses.items()
    ]


def critical_speed(lumped: list[Lump]) -> float:
    """ω = √(g Σ m δ / Σ m δ²)."""
    work, inertia = (sum(one.mass * one.deflection**power for one in lumped) for power in (1, 2))
    return math.sqrt(STANDARD_GRAVITY * work / inertia) if inertia > 0 < work else math.nan


def _number(value: Any) -> float:
    return float(np.ravel(value)[0])
