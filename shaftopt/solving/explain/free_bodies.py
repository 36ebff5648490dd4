"""One plane of a shaft line cut free: what acts on it, and the shear and moment along each length."""

from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Key
from shaftopt.mechanics.bending.beam import Span
from shaftopt.solving.design import Design
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.moments import SPAN
from shaftopt.study.rotating.bending.reactions import NET_COUPLE, NET_FORCE, REACTION, REACTION_COUPLE
from shaftopt.study.rotating.lines import Line

_ROUND_OFF = 1e-10  # of the largest force


class Acting(NamedTuple):
    """A couple is the rise of the moment on passing the station along +x."""

    station: str
    is_support: bool
    force: float
    couple: float


class Length(NamedTuple):
    """Each pair is at its start and its end. `spread` is all the force between them, its weight included."""

    shaft: Member
    length: float
    shears: tuple[float, float]
    moments: tuple[float, float]
    spread: float

    @property
    def centroid(self) -> float:
        """How far from its start the spread force acts."""
        if not self.spread:
            return self.length / 2
        return self.length - (self.moments[1] - self.moments[0] - self.shears[0] * self.length) / self.spread


@dataclass(frozen=True)
class FreeBody:
    plane: str
    x: dict[str, float]  # of each station, from the first
    acting: list[Acting]
    lengths: list[Length]


def supported_lines(design: Design) -> list[Line]:
    """Those that stand on supports, and have no stated moment in place of their forces."""
    return [line for line in design.study.lines if line.bearings and not line.stated_moments]


def places(design: Design, line: Line) -> dict[str, float]:
    lengths = (design.value(shaft.length) for shaft in line.shafts)
    return dict(zip(line.stations, accumulate(lengths, initial=0.0), strict=True))


def free_bodies(design: Design, line: Line) -> list[FreeBody]:
    """One for each plane in which the line is loaded."""
    with np.errstate(all="ignore"):
        return [_free_body(design, line, plane) for plane in line.planes]


def _free_body(design: Design, line: Line, plane: str) -> FreeBody:
    x = places(design, line)
    scale = max(abs(design.value(REACTION[y].of(at))) for y in line.planes for at in line.bearings)

    def cleared(value: Any, arm: float = 1) -> float:
        return float(value) if abs(value) > _ROUND_OFF * scale * arm else 0.0

    def read(station: str, is_support: bool, force: Key, couple: Key) -> Acting:
        return Acting(station, is_support, cleared(design.get(force, 0)), cleared(design.get(couple, 0), span))

    def length(shaft: Member, free: Span) -> Length:
        shears, moments = np.ravel(free.shears()), np.ravel(free.moments())
        ends = (cleared(shears[0]), cleared(shears[-1])), (cleared(moments[0], span), cleared(moments[-1], span))
        return Length(shaft, design.value(shaft.length), *ends, cleared(shears[-1] - shears[0]))

    span, acting = max(x.values()), []
    for at in line.stations:
        load = read(at, False, NET_FORCE[plane].of(at), NET_COUPLE[plane].of(at))
        acting += [load] if load.force or load.couple else []
        if at in line.bearings:
            acting.append(read(at, True, REACTION[plane].of(at), REACTION_COUPLE[plane].of(at)))
    return FreeBody(plane, x, acting, [length(shaft, design.item(SPAN[plane].of(shaft))) for shaft in line.shafts])
