"""The supports of a straight line of segments, and its reactions, shear and moment in one plane.

Stations count from 0 along +x, and segment i joins stations i and i + 1. Forces and reactions are positive along the
plane's lateral axis, y or z. The shear V is the sum of the forces to the left, and dM/dx = V. A couple is the rise of M
on passing its station along +x.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple, TypeAlias

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.sampling import along, between, running_integral


@dataclass(frozen=True)
class Restraint:
    """How a support holds the line. As it stands, a rigid pin."""

    stiffness: Real | None = None  # radial; None where it is rigid
    tilt_stiffness: Real | None = None  # None where it takes no moment, and infinite for a clamp

    def deflection(self, reaction: Real) -> Real:
        """v = −R / k."""
        return 0.0 if self.stiffness is None else -reaction / self.stiffness

    def slope(self, couple: Real) -> Real:
        return couple / self.tilt_stiffness


PIN = Restraint()
Supports: TypeAlias = Iterable[int] | Mapping[int, Restraint]  # bare stations are rigid pins


def restraints(supports: Supports, segment_count: int) -> dict[int, Restraint]:
    """In order along the line, which must be stable on them."""
    given = supports if isinstance(supports, Mapping) else dict.fromkeys(supports, PIN)
    held = {station: given[station] for station in sorted(given)}
    stable = len(held) > 1 or any(one.tilt_stiffness is not None for one in held.values())
    if not stable or min(held) < 0 or max(held) > segment_count:
        raise ValueError(f"Bending needs a clamp or two bearings at stations 0 to {segment_count}, not {list(held)}.")
    return held


def redundants(held: Mapping[int, Restraint]) -> tuple[list[int], list[int]]:
    """The stations whose force, and those whose couple, equilibrium cannot give.

    >>> redundants({0: Restraint(None, np.inf), 1: PIN, 2: PIN})
    ([1], [0])
    """
    tilted = [station for station, one in held.items() if one.tilt_stiffness is not None]
    return list(held)[1:-1], tilted if len(held) > 1 else []


class Loads(NamedTuple):
    forces: Mapping[int, Real] = {}  # by station
    couples: Mapping[int, Real] = {}
    distributed: Sequence[Real] | None = None  # a sampled force per length on each segment

    def plus(self, forces: Mapping[int, Real], couples: Mapping[int, Real]) -> "Loads":
        return Loads(_added(self.forces, forces), _added(self.couples, couples), self.distributed)


@dataclass(frozen=True)
class Statics:
    """The supports' forces and couples by station, and one sampled curve of shear and of moment for each segment."""

    reactions: dict[int, Real]
    reaction_couples: dict[int, Real]
    shear_curves: list[Real]
    moment_curves: list[Real]

    @property
    def moments(self) -> list[Real]:
        """The bending moment at each station. Where it jumps, that at the start of the next segment."""
        return at_stations(self.moment_curves)


def equilibrium(lengths: Sequence[Real], first: int, last: int, loads: Loads) -> Statics:
    """Of a line that is pinned at these two stations alone; or clamped there, if they are one.

    ΣF = 0 and ΣM = 0.

    >>> float(equilibrium([2.0], 0, 0, Loads({1: 3.0})).moments[0])  # F L
    6.0
    """
    forces, couples, distributed = loads
    if any(not 0 <= station <= len(lengths) for station in (*forces, *couples)):
        raise ValueError(f"Loads must act at stations 0 to {len(lengths)}, not {sorted({*forces, *couples})}.")
    places = positions(lengths)
    total = sum(forces.values())
    turning = sum(force * (places[at] - places[first]) for at, force in forces.items()) - sum(couples.values())
    if distributed is not None:
        spread_shears = integrated(distributed, lengths)
        spread_moments = integrated(spread_shears, lengths)
        spread_total = spread_shears[-1][..., -1]
        total = total + spread_total
        turning = turning + spread_total * (places[-1] - places[first]) - spread_moments[-1][..., -1]
    if first == last:
        reactions, reaction_couples = {first: -total}, {first: turning}
    else:
        last_reaction = -turning / (places[last] - places[first])
        reactions, reaction_couples = {first: -total - last_reaction, last: last_reaction}, {}

    forces, couples, _ = loads.plus(reactions, reaction_couples)
    shears, moments = [], []
    shear = moment = 0.0
    for index, length in enumerate(lengths):
        shear = shear + forces.get(index, 0.0)
        if index in couples:
            moment = moment + couples[index]
        moments.append(between(moment, moment + shear * length))
        shears.append(np.broadcast_to(along(shear), moments[-1].shape))
        moment = moment + shear * length
    if distributed is not None:
        shears = [point + spread for point, spread in zip(shears, spread_shears, strict=True)]
        moments = [point + spread for point, spread in zip(moments, spread_moments, strict=True)]
    return Statics(reactions, reaction_couples, shears, moments)


def at_stations(curves: Sequence[Real]) -> list[Real]:
    """Read a continuous quantity at the stations from its curve on each segment."""
    return [curve[..., 0][()] for curve in curves] + [curves[-1][..., -1][()]]


def positions(lengths: Sequence[Real]) -> list[Real]:
    return list(accumulate(lengths, initial=np.float64(0)))


def integrated(curves: Sequence[Real], lengths: Sequence[Real]) -> list[Real]:
    """Integrate along the whole line from station 0."""
    integrals: list[Real] = []
    for curve, length in zip(curves, lengths, strict=True):
        own = running_integral(curve, length)
        integrals.append(own + integrals[-1][..., -1:] if integrals else own)
    return integrals


def _added(own: Mapping[int, Real], more: Mapping[int, Real]) -> Mapping[int, Real]:
    return {station: own.get(station, 0.0) + more.get(station, 0.0) for station in {*own, *more}} if more else own
