"""Torsional natural frequencies of a network of shafts, disks and rigid gear meshes.

Each uniform shaft enters with its exact dynamic stiffness. The Wittrick–Williams count says how many modes lie below
a trial frequency, and bisection on it finds each one. No mass matrix is inverted, so anything may be massless.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.bending.segment import Segment, second_moment
from shaftopt.mechanics.sampling import FRACTIONS, running_integral

_LOWEST_SPEED, _HIGHEST_SPEED = 1e-6, 1e9
_BISECTIONS = 48
_TAPER_PIECES = 24


@dataclass(frozen=True)
class TorsionSegment:
    """A uniform shaft with its stiffness GJ / L and its whole polar mass moment ρ I_p L."""

    start: Hashable
    end: Hashable
    stiffness: Real
    inertia: Real = 0.0


@dataclass(frozen=True)
class RigidMesh:
    """Two stations that turn as θ_second = ratio × θ_first. The ratio is negative for external gears."""

    first: Hashable
    second: Hashable
    ratio: Real


def round_torsion_segments(
    start: Hashable, end: Hashable, segment: Segment, shear_modulus: Real
) -> list[TorsionSegment]:
    """Turn a round segment, without its core, into one uniform shaft, or a taper into a chain of them.

    Each piece has its true stiffness 1 / ∫ dx / (GJ) and inertia ∫ ρJ dx. Young's modulus is not used.

    >>> (bar,) = round_torsion_segments("A", "B", Segment(np.pi, 2.0, np.nan), shear_modulus=2.0)
    >>> round(float(bar.stiffness), 12)
    1.0
    """
    count = _TAPER_PIECES if segment.is_tapered else 1
    stations = [start, *(object() for _ in range(count - 1)), end]
    pieces = []
    for index in range(count):
        fractions = (index + FRACTIONS) / count
        polar = 2 * second_moment(segment.diameters(fractions), segment.bores(fractions))
        stiffness = shear_modulus / running_integral(1 / polar, segment.length / count)[..., -1]
        inertia = segment.density * running_integral(polar, segment.length / count)[..., -1]
        pieces.append(TorsionSegment(stations[index], stations[index + 1], stiffness, inertia))
    return pieces


@np.errstate(all="ignore")
def torsional_frequencies(
    segments: Sequence[TorsionSegment],
    disk_inertias: Mapping[Any, Real] | None = None,
    meshes: Sequence[RigidMesh] = (),
    fixed: Iterable[Hashable] = (),
    count: int = 1,
) -> list[Real]:
    """The lowest ``count`` flexible torsional natural frequencies in Hz, lowest first.

    Rigid-body modes are dropped, and a mode that the network does not have is infinite. Undamped, with no backlash.
    Source: Wittrick and Williams, 1971.

    >>> shaft = TorsionSegment("A", "B", stiffness=2 * np.pi**2)
    >>> [round(float(f), 9) for f in torsional_frequencies([shaft], {"A": 1.0, "B": 1.0}, count=2)]  # √(2k/I) / 2π
    [1.0, inf]
    """
    disks = dict(disk_inertias or {})
    network = _Network(segments, disks, meshes, set(fixed))
    values = [*(s.stiffness + s.inertia for s in segments), *disks.values(), *(mesh.ratio for mesh in meshes)]
    valid = np.isfinite(sum(values))
    for segment in segments:
        valid = valid & (segment.stiffness > 0) & (segment.inertia >= 0)

    frequencies = []
    for mode in range(1, count + 1):
        speed = np.full(np.shape(valid), np.sqrt(_LOWEST_SPEED * _HIGHEST_SPEED))
        step = np.sqrt(_HIGHEST_SPEED / _LOWEST_SPEED)
        for _ in range(_BISECTIONS):
            step = np.sqrt(step)
            speed = speed * np.where(network.modes_below(speed) >= mode, 1 / step, step)
        speed = np.where(speed > 0.99 * _HIGHEST_SPEED, np.inf, speed)
        frequencies.append(np.where(valid, speed / (2 * np.pi), np.nan)[()])
    return frequencies


class Linkage:
    """Stations grouped by rigid links: each turns ``scale`` times as far as its group's ``leader``."""

    def __init__(self, stations: Sequence[Hashable], links: Sequence[RigidMesh], fixed: set[Hashable]) -> None:
        self.leader = {station: station for station in stations}
        self.scale: dict[Hashable, Real] = dict.fromkeys(stations, np.float64(1))
        self.locked: dict[Hashable, Real] = {station: np.bool_(station in fixed) for station in stations}
        for link in links:
            self._join(link)

    def _join(self, link: RigidMesh) -> None:
        kept, merged = self.leader[link.first], self.leader[link.second]
        factor = link.ratio * self.scale[link.first] / self.scale[link.second]
        if kept == merged:
            # A loop whose ratios disagree cannot turn.
            self.locked[kept] = self.locked[kept] | (np.abs(factor - 1) > 1e-9)
            return
        self.locked[kept] = self.locked[kept] | self.locked.pop(merged)
        for station, leader in self.leader.items():
            if leader == merged:
                self.leader[station] = kept
                self.scale[station] = self.scale[station] * factor


class _Network:
    """The network with one freedom for each group of meshed stations."""

    def __init__(
        self,
        segments: Sequence[TorsionSegment],
        disks: Mapping[Hashable, Real],
        meshes: Sequence[RigidMesh],
        fixed: set[Hashable],
    ) -> None:
        links = [*meshes, *(RigidMesh(segment.start, segment.end, 1.0) for segment in segments)]
        stations = list(dict.fromkeys([*(end for link in links for end in (link.first, link.second)), *disks]))
        self._segments = segments
        self._disks = disks
        self._wheels = Linkage(stations, meshes, fixed)
        # With its shafts rigid too, each train that can still turn has one rigid-body mode.
        self._trains = Linkage(stations, links, fixed)
        self._transit_times = [np.sqrt(np.divide(segment.inertia, segment.stiffness)) for segment in segments]
        self._order = self._elimination_order()

    def _elimination_order(self) -> list[Hashable]:
        """Take the freedom with the fewest neighbours first, so that chains and trees stay sparse."""
        leader = self._wheels.leader
        neighbours = {freedom: {freedom} for freedom in self._wheels.locked}
        for segment in self._segments:
            neighbours[leader[segment.start]].add(leader[segment.end])
            neighbours[leader[segment.end]].add(leader[segment.start])
        order = []
        while neighbours:
            freedom = min(neighbours, key=lambda candidate: len(neighbours[candidate]))
            others = neighbours.pop(freedom) - {freedom}
            for other in others:
                neighbours[other] = (neighbours[other] | others) - {freedom}
            order.append(freedom)
        return order

    def modes_below(self, speed: Real) -> Real:
        """Count the flexible modes below an angular frequency."""
        phases = [speed * time for time in self._transit_times]
        train = self._trains.leader
        counts = {leader: locked - 1.0 for leader, locked in self._trains.locked.items()}
        # The modes of each shaft with both ends held, and then one for each negative pivot.
        for segment, phase in zip(self._segments, phases, strict=True):
            counts[train[segment.start]] = counts[train[segment.start]] + np.floor(phase / np.pi)
        rows = self._dynamic_stiffness(speed, phases)
        for freedom in self._order:
            row = rows.pop(freedom)
            pivot = row.pop(freedom, 0.0)
            pivot = np.where(self._wheels.locked[freedom], np.inf, np.where(pivot == 0, 1e-100, pivot))
            counts[train[freedom]] = counts[train[freedom]] + (pivot < 0)
            for neighbour in row:
                factor = rows[neighbour].pop(freedom) / pivot
                for other, entry in row.items():
                    rows[neighbour][other] = rows[neighbour][other] - factor * entry
        # A train with no inertia never shows its rigid-body mode, and must not cancel another train's mode.
        return sum(np.maximum(count, 0) for count in counts.values())

    def _dynamic_stiffness(self, speed: Real, phases: Sequence[Real]) -> dict[Hashable, dict[Hashable, Real]]:
        leader, scale = self._wheels.leader, self._wheels.scale
        rows: dict[Hashable, dict[Hashable, Real]] = {freedom: defaultdict(float) for freedom in self._order}

        def add(one: Hashable, other: Hashable, entry: Real) -> None:
            row = rows[leader[one]]
            row[leader[other]] = row[leader[other]] + scale[one] * scale[other] * entry

        for segment, phase in zip(self._segments, phases, strict=True):
            transfer = -segment.stiffness / np.sinc(phase / np.pi)
            direct = -transfer * np.cos(phase)
            for one, other in ((segment.start, segment.end), (segment.end, segment.start)):
                add(one, one, direct)
                add(one, other, transfer)
        for station, inertia in self._disks.items():
            add(station, station, -inertia * speed**2)
        return rows
