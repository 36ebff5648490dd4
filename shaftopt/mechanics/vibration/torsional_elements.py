"""A torsional train as finite elements, solved for all of its modes at once.

A shaft is cut into quadratic elements, the more of them the shorter the wave. A mode within reach of the forcing then
has its frequency to 0.002 %. The problem is posed as M ψ = μ (K + σ M) ψ, so that anything may be massless.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.vibration.torsional_modes import Linkage, RigidMesh, TorsionSegment

MOST_INTERVALS = 256  # of one segment, which is eight half waves
_SHORT = 0.02  # rad of phase, within which a linear element will do
_INTERVAL = 0.1  # rad of phase between the points where torque is read, so a crest is missed by 0.13 % at most
_PER_ELEMENT = 4  # intervals
_MASS = np.array([[10, 5, 10], [5, 10, 10], [10, 10, 16]]) / 30  # for the shapes 1 − ξ, ξ and 4 ξ (1 − ξ)
_STIFFNESS = np.array([[1, -1, 0], [-1, 1, 0], [0, 0, 16 / 3]])
_JITTER, _LEAST_PIVOT = 1e-14, 1e-11  # of a matrix with a unit diagonal; beyond these, rounding has the last word
_NEGLIGIBLE = 1e-12  # the share of a mode's energy below which it has no stiffness, or no mass


@dataclass(frozen=True)
class Train:
    """Stations that turn together. Each part is a chain of segments."""

    parts: Sequence[Sequence[TorsionSegment]]
    disks: Mapping[Any, Real] = field(default_factory=dict)
    meshes: Sequence[RigidMesh] = ()
    fixed: Sequence[Hashable] = ()

    @property
    def segments(self) -> list[TorsionSegment]:
        return [segment for part in self.parts for segment in part]


class Gauge(NamedTuple):
    """Where a torque is read: the worst along a `part`, on the second wheel of a `mesh`, or at a `hub`."""

    part: int | None = None
    mesh: int | None = None
    hub: tuple[Hashable, Sequence[int]] | None = None  # a station, and the parts whose torques meet there
    derated: bool = False  # each order counts max(1, √(f / 10 Hz)) times, as against a coupling's rating


class Modes(NamedTuple):
    """Arrays have the designs first and the modes last. A reading is Σ torques × q + direct × T."""

    stiffness: np.ndarray
    mass: np.ndarray
    shapes: dict[Hashable, np.ndarray]  # by station
    torques: np.ndarray  # designs × readings × modes
    direct: dict[Hashable, np.ndarray]  # by station: designs × readings
    starts: np.ndarray  # the first reading of each gauge

    @property
    def speeds(self) -> np.ndarray:
        """The natural frequencies in rad/s. Those of a rigid turn and of a massless station are infinite."""
        return np.where(self.stiffness == 0, np.inf, np.sqrt(self.stiffness / self.mass))


def intervals(segment: TorsionSegment, top: Real) -> Real:
    """How finely to cut a segment that is forced at up to `top` rad/s: a power of two, or 0 for one linear element."""
    phase = top * np.sqrt(segment.inertia / segment.stiffness)
    return np.where(phase < _SHORT, 0, 2 ** np.ceil(np.log2(np.maximum(phase / _INTERVAL, 1))))


def solve_modes(train: Train, cuts: Sequence[int], gauges: Sequence[Gauge], top: np.ndarray) -> Modes:
    """Every value of the train is a flat array of designs. `cuts` has the `intervals` of each segment."""
    grid = _Grid(train, cuts, len(top))
    free = grid.freedoms()
    k, m = (free.mT @ matrix @ free for matrix in (grid.stiffness, grid.mass))
    shifted = k + top[:, None, None] ** 2 * m
    scale = 1 / np.sqrt(np.diagonal(shifted, axis1=1, axis2=2))[:, None, :]
    unit, scaled = np.eye(k.shape[-1]), shifted * scale * scale.mT
    sound = np.isfinite(scaled).all(axis=(1, 2), keepdims=True)
    lower = np.linalg.cholesky(np.where(sound, scaled, unit) + _JITTER * unit)
    sound &= np.diagonal(lower, axis1=1, axis2=2).min(axis=1)[:, None, None] ** 2 > _LEAST_PIVOT
    inverse = np.where(sound, np.linalg.inv(lower) * scale, 0)
    mass, vectors = np.linalg.eigh(np.where(sound, inverse @ m @ inverse.mT, unit))
    shapes = np.where(sound, free @ inverse.mT @ vectors, np.nan)
    # From the twists and not as 1 − σ μ, which would lose a low mode in rounding.
    stiffness = np.sum([rate[:, None] * (row @ shapes) ** 2 for rate, row in grid.springs], axis=0)
    rigid = stiffness < _NEGLIGIBLE
    readings = [grid.readings(gauge) for gauge in gauges]
    elastic, inertial, direct = np.stack([one for own in readings for one in own], axis=2)
    stiffness, mass = np.where(rigid, 0, stiffness), np.where(mass * top[:, None] ** 2 < _NEGLIGIBLE, 0, mass)
    # A mode's acceleration is that of its own stiffness and of the force on it, so the readings leave out damping.
    per_force = np.where(mass[:, None] == 0, 0, inertial @ shapes / mass[:, None])
    direct = direct - per_force @ shapes.mT
    return Modes(
        stiffness,
        mass,
        {station: shapes[:, grid.nodes[station]] for station in grid.stations},
        np.where(rigid[:, None], 0, elastic @ shapes + per_force * stiffness[:, None]),
        {station: direct[..., grid.nodes[station]] for station in grid.stations},
        np.cumsum([0, *map(len, readings[:-1])]),
    )


class _Grid:
    """The nodes before the meshes tie them. A reading is its elastic, inertial and direct rows, by design and node."""

    def __init__(self, train: Train, cuts: Sequence[int], count: int) -> None:
        self.train, self.count = train, count
        ends = [end for part in train.parts for end in (part[0].start, part[-1].end)]
        self.stations = list(dict.fromkeys([*ends, *(end for one in train.meshes for end in (one.first, one.second))]))
        self.nodes = {station: index for index, station in enumerate(self.stations)}
        supply = iter(cuts)
        self.elements = [[one for piece in part for one in self._cut(piece, next(supply))] for part in train.parts]
        size = len(self.nodes)
        self.stiffness, self.mass = np.zeros((2, count, size, size))
        self.springs = []
        for at, k, inertia, _ in (element for part in self.elements for element in part):
            (down, across), n, rows = np.ix_(at, at), len(at), np.eye(size)[at]
            self.stiffness[:, down, across] += k[:, None, None] * _STIFFNESS[:n, :n]
            self.mass[:, down, across] += inertia[:, None, None] * _MASS[:n, :n]
            self.springs += [(k, rows[1] - rows[0]), *((k * _STIFFNESS[2, 2], row) for row in rows[2:])]
        for station, inertia in train.disks.items():
            self.mass[:, self.nodes[station], self.nodes[station]] += inertia

    def _cut(self, segment: TorsionSegment, cuts: int) -> list[tuple[list[int], np.ndarray, np.ndarray, int]]:
        """Each element's nodes, stiffness, inertia and number of intervals."""
        count, elements = max(cuts // _PER_ELEMENT, 1), []
        for ends in pairwise([segment.start, *(object() for _ in range(count - 1)), segment.end]):
            at = [self.nodes.setdefault(name, len(self.nodes)) for name in (*ends, *([object()] if cuts else []))]
            elements.append((at, segment.stiffness * count, segment.inertia / count, max(cuts // count, 1)))
        return elements

    def freedoms(self) -> np.ndarray:
        """Designs × nodes × freedoms: how far each node turns with each group of meshed stations that is not held."""
        wheels = Linkage(list(self.nodes), self.train.meshes, set(self.train.fixed))
        leaders = [leader for leader, locked in wheels.locked.items() if not np.all(locked)]
        free = np.zeros((self.count, len(self.nodes), len(leaders)))
        for name, index in self.nodes.items():
            if wheels.leader[name] in leaders:
                free[:, index, leaders.index(wheels.leader[name])] = wheels.scale[name]
        return free

    def readings(self, gauge: Gauge) -> list[np.ndarray]:
        if gauge.mesh is not None:
            return [self._mesh_torque(self.train.meshes[gauge.mesh])]
        if gauge.hub is not None:
            station, parts = gauge.hub
            ends = [(self.train.parts[part][-1].end == station, self.elements[part]) for part in parts]
            return [sum(self._torque(own[-1], 1) if last else -self._torque(own[0], 0) for last, own in ends)]  # type: ignore[list-item]
        assert gauge.part is not None
        elements = self.elements[gauge.part]
        along = [self._torque(one, step / one[3]) for one in elements for step in range(one[3])]
        return [*along, self._torque(elements[-1], 1)] if elements[-1][2].any() else along

    def _torque(self, element: tuple[list[int], np.ndarray, np.ndarray, int], x: float) -> np.ndarray:
        """The torque at the start, less what accelerates the shaft up to the share x of its length."""
        at, k, inertia, _ = element
        reading = np.zeros((3, self.count, len(self.nodes)))
        passed = np.array([x - x**2 / 2, x**2 / 2, 2 * x**2 - 4 * x**3 / 3])
        reading[0][:, at[:2]] = k[:, None] * [-1, 1]
        reading[1][:, at] = inertia[:, None] * (_MASS[0] - passed)[: len(at)]
        return reading

    def _mesh_torque(self, mesh: RigidMesh) -> np.ndarray:
        """From the balance of the wheels on one side of the mesh, where nothing is held."""
        wheels = Linkage(self.stations, [one for one in self.train.meshes if one is not mesh], set(self.train.fixed))
        side, lever = mesh.second, 1.0
        if np.all(wheels.locked[wheels.leader[side]]):
            side, lever = mesh.first, 1 / mesh.ratio
        weights = np.zeros((self.count, 1, len(self.nodes)))
        for station in self.stations:
            if wheels.leader[station] == wheels.leader[side]:
                weights[:, 0, self.nodes[station]] = lever * wheels.scale[station] / wheels.scale[side]
        return np.stack([-weights @ self.stiffness, weights @ self.mass, weights])[:, :, 0]
