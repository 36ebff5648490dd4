"""Bending of a straight line of round segments on simple bearings, one plane at a time (Euler–Bernoulli).

Stations count from 0 along +x, and segment i joins stations i and i + 1. Forces, reactions and deflections are
positive along the plane's lateral axis, y or z. The shear V is the sum of the forces to the left, dM/dx = V and
EI v'' = M. Bearings are rigid and take no moment.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.bending.segment import Segment
from shaftopt.mechanics.sampling import FRACTIONS, along, between, in_blocks, running_integral
from shaftopt.mechanics.torsion.sections import round_area

STANDARD_GRAVITY = 9.80665


def bending_stress(moment: Real, diameter: Real, bore: Real) -> Real:
    """Nominal bending stress at the surface of a round bar or tube.

    σ = 32 |M| d / (π (d⁴ − b⁴)). Elastic, away from notches. Source: Shigley, chapter 3.

    >>> round(float(bending_stress(np.pi, 2.0, 0.0)), 12)
    4.0
    """
    return 32 * np.abs(moment) * diameter / (np.pi * (diameter**4 - bore**4))


def axial_stress(force: Real, diameter: Real, bore: Real) -> Real:
    """Magnitude of the nominal axial stress in a round bar or tube.

    σ = 4 |N| / (π (d² − b²)). It adds to the bending stress on one side. Column buckling is not covered.

    >>> round(float(axial_stress(-np.pi, 2.0, 0.0)), 12)
    1.0
    """
    return np.abs(force) / round_area(diameter, bore)


def von_mises_stress(normal_stress: Real, shear_stress: Real) -> Real:
    """Equivalent stress of one normal stress and one shear stress.

    σ' = √(σ² + 3 τ²). For ductile materials. Source: Shigley, chapter 5.

    >>> float(von_mises_stress(1.0, 1.0))
    2.0
    """
    return np.sqrt(normal_stress**2 + 3 * shear_stress**2)


def combined_shear_stress(normal_stress: Real, shear_stress: Real) -> Real:
    """Largest shear stress on any plane, the radius of Mohr's circle.

    τ_max = √((σ / 2)² + τ²).

    >>> float(combined_shear_stress(6.0, 4.0))
    5.0
    """
    return np.sqrt((normal_stress / 2) ** 2 + shear_stress**2)


@dataclass(frozen=True)
class Statics:
    """Reactions by bearing station, and one sampled curve of shear and of moment for each segment."""

    reactions: dict[int, Real]
    shear_curves: list[Real]
    moment_curves: list[Real]

    @property
    def moments(self) -> list[Real]:
        """The bending moment at each station."""
        return at_stations(self.moment_curves)


@dataclass(frozen=True)
class Bending(Statics):
    """The statics, with one sampled curve of slope and of deflection for each segment."""

    slope_curves: list[Real]
    deflection_curves: list[Real]

    @property
    def slopes(self) -> list[Real]:
        """The slope at each station."""
        return at_stations(self.slope_curves)

    @property
    def deflections(self) -> list[Real]:
        """The deflection at each station."""
        return at_stations(self.deflection_curves)


def at_stations(curves: Sequence[Real]) -> list[Real]:
    """Read a continuous quantity at the stations from its curve on each segment."""
    return [curve[..., 0][()] for curve in curves] + [curves[-1][..., -1][()]]


def position_curves(lengths: Sequence[Real]) -> list[Real]:
    """Sample the distance from station 0 on each segment, to draw the other curves against.

    >>> float(position_curves([1.0, 2.0])[1][-1])
    3.0
    """
    positions = _positions(lengths)
    return [between(positions[index], positions[index + 1]) for index in range(len(lengths))]


def axial_forces(segment_count: int, forces: Mapping[int, Real], thrust_bearing: int) -> list[Real]:
    """Tension in each segment from forces along +x, where one station takes all of the thrust.

    A segment carries the forces on its side away from that station.

    >>> axial_forces(3, {2: 5.0}, thrust_bearing=0)
    [5.0, 5.0, 0.0]
    """
    return [
        sum((force for station, force in forces.items() if station > index), 0.0)
        if index >= thrust_bearing
        else sum((-force for station, force in forces.items() if station <= index), 0.0)
        for index in range(segment_count)
    ]


@np.errstate(all="ignore")
def statics(lengths: Sequence[Real], bearings: Iterable[int], forces: Mapping[int, Real]) -> Statics:
    """Reactions, shear and moment on exactly two bearings, from equilibrium alone: no section is needed.

    ΣF = 0 and ΣM = 0.

    >>> float(statics([1.0, 1.0], [0, 2], {1: -4.0}).moments[1])  # F L / 4
    2.0
    """
    stations = _checked_bearings(bearings, len(lengths))
    if len(stations) > 2:
        raise ValueError("On more than two bearings the moments depend on the sections; use bend().")
    return equilibrium(lengths, stations[0], stations[1], forces, None)


def bend(
    segments: Sequence[Segment], bearings: Iterable[int], forces: Mapping[int, Real], gravity: Real | None = None
) -> Bending:
    """Solve one plane on two or more bearings, with point forces by station.

    EI v'' = M, for slender shafts and small slopes; shear deformation is left out. ``gravity`` is the acceleration
    along the plane's lateral axis, so ``-STANDARD_GRAVITY`` adds the segments' own weight where that axis points up.

    >>> half = Segment(length=1.0, diameter=1.0, youngs_modulus=64 / np.pi)  # EI = 1
    >>> round(float(bend([half, half], [0, 2], {1: 6.0}).deflections[1]), 9)  # F L³ / (48 EI)
    1.0
    """
    weights = None if gravity is None else [segment.masses_per_length() * along(gravity) for segment in segments]
    lengths = [segment.length for segment in segments]
    return Beam(lengths, [segment.rigidities() for segment in segments], bearings).respond(forces, weights)


class Beam:
    """A line on its bearings, ready for any number of load cases.

    This is the force method: the line rests on its outermost bearings, and the reactions of the inner ones are the
    forces that bring it back to zero deflection there.
    """

    @np.errstate(all="ignore")
    def __init__(self, lengths: Sequence[Real], rigidities: Sequence[Real], bearings: Iterable[int]) -> None:
        self._lengths = lengths
        self._rigidities = rigidities
        self._first, *self._inner, self._last = _checked_bearings(bearings, len(lengths))
        self._flexibility = [self._inner_deflections({station: 1.0}, None) for station in self._inner]

    @np.errstate(all="ignore")
    def respond(self, forces: Mapping[int, Real], distributed: Sequence[Real] | None = None) -> Bending:
        """Solve for point forces by station and a sampled force per length on each segment."""
        if not self._inner:
            return self._released(forces, distributed)
        gaps = self._inner_deflections(forces, distributed)
        inner = dict(zip(self._inner, _solve(self._flexibility, [-gap for gap in gaps]), strict=True))
        result = self._released(_added(forces, inner), distributed)
        result.reactions.update(inner)
        return result

    def _inner_deflections(self, forces: Mapping[int, Real], distributed: Sequence[Real] | None) -> list[Real]:
        deflections = self._released(forces, distributed).deflections
        return [deflections[station].copy() for station in self._inner]

    def _released(self, forces: Mapping[int, Real], distributed: Sequence[Real] | None) -> Bending:
        """Solve with the inner bearings taken away."""
        loads = equilibrium(self._lengths, self._first, self._last, forces, distributed)
        curvatures = [moment / ei for moment, ei in zip(loads.moment_curves, self._rigidities, strict=True)]
        slopes, deflections = bent_line(curvatures, self._lengths, self._first, self._last)
        return Bending(loads.reactions, loads.shear_curves, loads.moment_curves, slopes, deflections)


def bent_line(
    curvatures: Sequence[Real], lengths: Sequence[Real], first: int, last: int
) -> tuple[list[Real], list[Real]]:
    """The curves of slope and of deflection, for a line that rests on these two stations."""
    slopes = _integrated(curvatures, lengths)
    deflections = _integrated(slopes, lengths)

    # Move the bent line rigidly until it lies on both bearings.
    positions, heights = _positions(lengths), at_stations(deflections)
    tilt = (heights[last] - heights[first]) / (positions[last] - positions[first])
    for index, length in enumerate(lengths):
        start = heights[first] + tilt * (positions[index] - positions[first])
        slopes[index] = slopes[index] - along(tilt)
        deflections[index] = deflections[index] - between(start, start + tilt * length)
    return slopes, deflections


@dataclass(frozen=True)
class Span:
    """One segment in one plane, cut free with the moments at its ends. It needs nothing of the rest of its line."""

    segment: Segment
    start_moment: Real
    end_moment: Real
    gravity: Real | None = None

    def moments(self) -> Real:
        """Sample the bending moment."""
        straight, length = between(self.start_moment, self.end_moment), self.segment.length
        if self.gravity is None:
            return straight
        weights = self.segment.masses_per_length() * along(self.gravity)
        own = running_integral(running_integral(weights, length), length)
        return straight + own - own[..., -1:] * FRACTIONS

    def deflections(self, start_slope: Real, start_deflection: Real) -> Real:
        """Sample the deflection."""
        rigid = between(start_deflection, start_deflection + start_slope * self.segment.length)
        return rigid + running_integral(self._turns(), self.segment.length)

    def flexure(self) -> list[Real]:
        """The slope and the deflection of the end, from the tangent at the start.

        L (M₀ + M₁) / (2 EI) and L² (2 M₀ + M₁) / (6 EI), where the segment is uniform and weightless.

        >>> [float(value) for value in Span(Segment(6.0, 1.0, 64 / np.pi), 1.0, 1.0).flexure()]  # EI = 1
        [6.0, 18.0]
        """
        segment, start, end = self.segment, self.start_moment, self.end_moment
        if segment.is_tapered or segment.core is not None or self.gravity is not None:
            return in_blocks(Span._sampled_flexure, self)
        reach = segment.length / segment.rigidities()[..., 0]
        return [reach * (start + end) / 2, reach * segment.length * (2 * start + end) / 6]

    def _turns(self) -> Real:
        return running_integral(self.moments() / self.segment.rigidities(), self.segment.length)

    def _sampled_flexure(self) -> list[Real]:
        turns = self._turns()
        return [turns[..., -1], running_integral(turns, self.segment.length)[..., -1]]


def elastic_line(
    lengths: Sequence[Real], flexures: Sequence[Sequence[Real]], first: int, last: int
) -> tuple[list[Real], list[Real]]:
    """The slope and the deflection at each station, from each span's flexure and the two outermost bearings.

    >>> [float(slope) for slope in elastic_line([6.0], [[6.0, 18.0]], 0, 1)[0]]  # ∓ M L / (2 EI)
    [-3.0, 3.0]
    """
    slopes, heights = [0.0], [0.0]
    for length, (turn, rise) in zip(lengths, flexures, strict=True):
        heights.append(heights[-1] + slopes[-1] * length + rise)
        slopes.append(slopes[-1] + turn)
    positions = _positions(lengths)
    tilt = (heights[last] - heights[first]) / (positions[last] - positions[first])
    chord = [heights[first] + tilt * (position - positions[first]) for position in positions]
    return [slope - tilt for slope in slopes], [height - base for height, base in zip(heights, chord, strict=True)]


def _checked_bearings(bearings: Iterable[int], segment_count: int) -> list[int]:
    stations = sorted(set(bearings))
    if len(stations) < 2 or stations[0] < 0 or stations[-1] > segment_count:
        raise ValueError(f"Bending needs two or more bearings at stations 0 to {segment_count}, not {stations}.")
    return stations


def _positions(lengths: Sequence[Real]) -> list[Real]:
    return list(accumulate(lengths, initial=np.float64(0)))


def _added(forces: Mapping[int, Real], more: Mapping[int, Real]) -> dict[int, Real]:
    return {station: forces.get(station, 0.0) + more.get(station, 0.0) for station in {*forces, *more}}


def _integrated(curves: Sequence[Real], lengths: Sequence[Real]) -> list[Real]:
    """Integrate along the whole line from station 0."""
    integrals: list[Real] = []
    for curve, length in zip(curves, lengths, strict=True):
        own = running_integral(curve, length)
        integrals.append(own + integrals[-1][..., -1:] if integrals else own)
    return integrals


def equilibrium(
    lengths: Sequence[Real], first: int, last: int, forces: Mapping[int, Real], distributed: Sequence[Real] | None
) -> Statics:
    """Reactions, shear and moment of a line that rests on these two stations alone."""
    if any(not 0 <= station <= len(lengths) for station in forces):
        raise ValueError(f"Forces must act at stations 0 to {len(lengths)}, not {sorted(forces)}.")
    positions = _positions(lengths)
    total = sum(forces.values())
    turning = sum(force * (positions[station] - positions[first]) for station, force in forces.items())
    if distributed is not None:
        spread_shears = _integrated(distributed, lengths)
        spread_moments = _integrated(spread_shears, lengths)
        spread_total = spread_shears[-1][..., -1]
        total = total + spread_total
        turning = turning + spread_total * (positions[-1] - positions[first]) - spread_moments[-1][..., -1]
    last_reaction = -turning / (positions[last] - positions[first])
    reactions = {first: -total - last_reaction, last: last_reaction}

    point_forces = _added(forces, reactions)
    shears, moments = [], []
    shear = moment = 0.0
    for index, length in enumerate(lengths):
        shear = shear + point_forces.get(index, 0.0)
        moments.append(between(moment, moment + shear * length))
        shears.append(np.broadcast_to(along(shear), moments[-1].shape))
        moment = moment + shear * length
    if distributed is not None:
        shears = [point + spread for point, spread in zip(shears, spread_shears, strict=True)]
        moments = [point + spread for point, spread in zip(moments, spread_moments, strict=True)]
    return Statics(reactions, shears, moments)


def _solve(matrix: Sequence[Sequence[Real]], right: Sequence[Real]) -> list[Real]:
    """Solve a small positive definite system whose entries broadcast. Unlike np.linalg, a bad design never raises."""
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    for step in range(len(rows)):
        pivot_row = [entry / rows[step][step] for entry in rows[step]]
        rows = [[entry - row[step] * lead for entry, lead in zip(row, pivot_row, strict=True)] for row in rows]
        rows[step] = pivot_row
    return [row[-1] for row in rows]
