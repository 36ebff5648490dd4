"""Bending of a straight line of segments on its supports, one plane at a time, with the signs of `equilibrium`.

The slope θ is that of the cross-section: EI θ' = M, and v' = θ − V / (κGA) (Timoshenko). Where shear deformation is
left out, κGA is infinite and EI v'' = M (Euler–Bernoulli).
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.bending.equilibrium import (
    Loads,
    Statics,
    Supports,
    at_stations,
    equilibrium,
    integrated,
    positions,
    redundants,
    restraints,
)
from shaftopt.mechanics.bending.segment import Segment
from shaftopt.mechanics.notation import cited
from shaftopt.mechanics.sampling import FRACTIONS, along, between, in_blocks, running_integral
from shaftopt.mechanics.torsion.sections import round_area

STANDARD_GRAVITY = 9.80665


@cited("Shigley 11e, ch. 3")
def bending_stress(moment: Real, diameter: Real, bore: Real) -> Real:
    """Nominal bending stress at the surface of a round bar or tube.

    σ = 32 |M| d / (π (d⁴ − b⁴)). Elastic, away from notches. Source: Shigley, chapter 3.

    >>> round(float(bending_stress(np.pi, 2.0, 0.0)), 12)
    4.0
    """
    return 32 * np.abs(moment) * diameter / (np.pi * (diameter**4 - bore**4))


@cited("Shigley 11e, ch. 3")
def axial_stress(force: Real, diameter: Real, bore: Real) -> Real:
    """Magnitude of the nominal axial stress in a round bar or tube.

    σ = 4 |N| / (π (d² − b²)). It adds to the bending stress on one side. Column buckling is not covered.

    >>> round(float(axial_stress(-np.pi, 2.0, 0.0)), 12)
    1.0
    """
    return np.abs(force) / round_area(diameter, bore)


@cited("Von Mises; Shigley 11e, ch. 5")
def von_mises_stress(normal_stress: Real, shear_stress: Real) -> Real:
    """Equivalent stress of one normal stress and one shear stress.

    σ' = √(σ² + 3 τ²). For ductile materials. Source: Shigley, chapter 5.

    >>> float(von_mises_stress(1.0, 1.0))
    2.0
    """
    return np.sqrt(normal_stress**2 + 3 * shear_stress**2)


@cited("Shigley 11e, ch. 3")
def combined_shear_stress(normal_stress: Real, shear_stress: Real) -> Real:
    """Largest shear stress on any plane, the radius of Mohr's circle.

    τ_max = √((σ / 2)² + τ²).

    >>> float(combined_shear_stress(6.0, 4.0))
    5.0
    """
    return np.sqrt((normal_stress / 2) ** 2 + shear_stress**2)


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


def position_curves(lengths: Sequence[Real]) -> list[Real]:
    """Sample the distance from station 0 on each segment, to draw the other curves against.

    >>> float(position_curves([1.0, 2.0])[1][-1])
    3.0
    """
    places = positions(lengths)
    return [between(places[index], places[index + 1]) for index in range(len(lengths))]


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
def statics(
    lengths: Sequence[Real],
    supports: Supports,
    forces: Mapping[int, Real],
    couples: Mapping[int, Real] | None = None,
    per_length: Mapping[int, Real] | None = None,
) -> Statics:
    """Reactions, shear and moment on two pins or one clamp, from equilibrium alone: no section is needed.

    ``per_length`` is an even force along each of some segments.

    >>> float(statics([1.0, 1.0], [0, 2], {1: -4.0}).moments[1])  # F L / 4
    2.0
    """
    held = restraints(supports, len(lengths))
    if any(redundants(held)):
        raise ValueError("On these bearings the moments depend on the sections; use bend().")
    spread = [along(per_length.get(index, 0.0)) for index in range(len(lengths))] if per_length else None
    return equilibrium(lengths, min(held), max(held), Loads(forces, couples or {}, spread))


def bend(
    segments: Sequence[Segment],
    supports: Supports,
    forces: Mapping[int, Real],
    gravity: Real | None = None,
    couples: Mapping[int, Real] | None = None,
    per_length: Mapping[int, Real] | None = None,
) -> Bending:
    """Solve one plane on any supports, for small slopes.

    ``gravity`` is the acceleration along the plane's lateral axis, so ``-STANDARD_GRAVITY`` adds the segments' own
    weight where that axis points up.

    >>> half = Segment(length=1.0, diameter=1.0, youngs_modulus=64 / np.pi)  # EI = 1
    >>> round(float(bend([half, half], [0, 2], {1: 6.0}).deflections[1]), 9)  # F L³ / (48 EI)
    1.0
    """
    spread = None
    if gravity is not None or per_length:
        spread = [_spread(one, gravity, (per_length or {}).get(index, 0.0)) for index, one in enumerate(segments)]
    return Beam(segments, supports).respond(Loads(forces, couples or {}, spread))


class Beam:
    """A line on its supports, ready for any number of load cases.

    This is the force method: the line is pinned on its outermost supports. The other reactions, forces and couples, are
    those that make it move at each support as far as that support yields.
    """

    @np.errstate(all="ignore")
    def __init__(self, segments: Sequence[Segment], supports: Supports) -> None:
        self._lengths = [segment.length for segment in segments]
        self._rigidities = [np.where(own > 0, own, np.nan) for own in (one.rigidities() for one in segments)]
        self._shear_rigidities = [one.shear_rigidities() for one in segments] if any(map(shears, segments)) else None
        self._held = held = restraints(supports, len(segments))
        self._inner, self._tilted = redundants(held)
        # Each unknown does work on its own gap, so the matrix is symmetric: a couple that raises the slope lowers M.
        units = [Loads({at: 1.0}) for at in self._inner] + [Loads({}, {at: -1.0}) for at in self._tilted]
        gives = [held[at].deflection(-1.0) for at in self._inner] + [held[at].slope(1.0) for at in self._tilted]
        self._units = [self._released(unit) for unit in units]
        self._flexibility = [self._gaps(unit) for unit in self._units]
        for index, give in enumerate(gives):
            self._flexibility[index][index] = self._flexibility[index][index] + give

    @np.errstate(all="ignore")
    def respond(self, loads: Loads) -> Bending:
        if not self._flexibility:
            return self._released(loads)
        found = self._unknowns(self._released(loads))
        forces = dict(zip(self._inner, found, strict=False))
        couples = {at: -value for at, value in zip(self._tilted, found[len(forces) :], strict=True)}
        result = self._released(loads.plus(forces, couples))
        result.reactions.update(forces)
        result.reaction_couples.update(couples)
        return result

    @np.errstate(all="ignore")
    def deflect(self, loads: Loads) -> list[Real]:
        """Only the curves of deflection, by superposition, in half the time of `respond`."""
        released = self._released(loads)
        curves = released.deflection_curves
        for share, unit in zip(self._unknowns(released), self._units, strict=True):
            curves = [curve + along(share) * own for curve, own in zip(curves, unit.deflection_curves, strict=True)]
        return curves

    def _unknowns(self, released: Bending) -> list[Real]:
        return _solve(self._flexibility, [-gap for gap in self._gaps(released)]) if self._units else []

    def _gaps(self, released: Bending) -> list[Real]:
        deflections, slopes = released.deflections, released.slopes if self._tilted else []
        return [deflections[at] for at in self._inner] + [slopes[at] for at in self._tilted]

    def _released(self, loads: Loads) -> Bending:
        """Solve with the redundant reactions taken away."""
        held, first, last = self._held, min(self._held), max(self._held)
        solved = equilibrium(self._lengths, first, last, loads)
        curvatures = [moment / ei for moment, ei in zip(solved.moment_curves, self._rigidities, strict=True)]
        strains = None
        if self._shear_rigidities:
            strains = [shear / own for shear, own in zip(solved.shear_curves, self._shear_rigidities, strict=True)]
        rest = Rest(
            {at: held[at].deflection(force) for at, force in solved.reactions.items()},
            held[first].slope(solved.reaction_couples[first]) if first == last else None,
        )
        slopes, deflections = bent_line(curvatures, strains, self._lengths, rest)
        return Bending(**vars(solved), slope_curves=slopes, deflection_curves=deflections)


class Rest(NamedTuple):
    """What places a bent line: its deflections at two stations in order, or its deflection and slope at one."""

    deflections: Mapping[int, Real]
    slope: Real | None = None

    def offsets(self, lengths: Sequence[Real], slopes: Sequence[Real], heights: Sequence[Real]) -> tuple[Real, Real]:
        """By how much a line with these slopes and heights at its stations is too steep, and too high at each."""
        places, first, last = positions(lengths), min(self.deflections), max(self.deflections)
        lift = heights[first] - self.deflections[first]
        if first == last:
            tilt = slopes[first] - self.slope
        else:
            tilt = (heights[last] - self.deflections[last] - lift) / (places[last] - places[first])
        return tilt, [lift + tilt * (place - places[first]) for place in places]


def bent_line(
    curvatures: Sequence[Real], shear_strains: Sequence[Real] | None, lengths: Sequence[Real], rest: Rest
) -> tuple[list[Real], list[Real]]:
    """The curves of slope and of deflection, from those of M / EI and V / (κGA)."""
    slopes = integrated(curvatures, lengths)
    rises = [one - strain for one, strain in zip(slopes, shear_strains, strict=True)] if shear_strains else slopes
    deflections = integrated(rises, lengths)
    tilt, lifts = rest.offsets(lengths, [] if rest.slope is None else at_stations(slopes), at_stations(deflections))
    return (
        [slope - along(tilt) for slope in slopes],
        [curve - between(*lifts[index : index + 2]) for index, curve in enumerate(deflections)],
    )


def elastic_line(
    lengths: Sequence[Real], flexures: Sequence[Sequence[Real]], rest: Rest
) -> tuple[list[Real], list[Real]]:
    """The slope and the deflection at each station, from each span's flexure.

    >>> [float(slope) for slope in elastic_line([6.0], [[6.0, 18.0]], Rest({0: 0, 1: 0}))[0]]  # ∓ M L / (2 EI)
    [-3.0, 3.0]
    """
    slopes, heights = [0.0], [0.0]
    for length, (turn, rise) in zip(lengths, flexures, strict=True):
        heights.append(heights[-1] + slopes[-1] * length + rise)
        slopes.append(slopes[-1] + turn)
    tilt, lifts = rest.offsets(lengths, slopes, heights)
    return [slope - tilt for slope in slopes], [height - lift for height, lift in zip(heights, lifts, strict=True)]


@dataclass(frozen=True)
class Span:
    """One segment in one plane, cut free with the moments at its ends. It needs nothing of the rest of its line."""

    segment: Segment
    start_moment: Real
    end_moment: Real
    gravity: Real | None = None
    per_length: Real | None = None  # an even force along it

    @property
    def is_loaded(self) -> bool:
        return self.gravity is not None or self.per_length is not None

    def moments(self) -> Real:
        """Sample the bending moment."""
        straight = between(self.start_moment, self.end_moment)
        if not self.is_loaded:
            return straight
        own = running_integral(self._own_shears(), self.segment.length)
        return straight + own - own[..., -1:] * FRACTIONS

    def shears(self) -> Real:
        """Sample the shear force. Where it is constant the last axis has one entry."""
        length = along(self.segment.length)
        return self._moment_rates() / np.where(length > 0, length, np.inf)

    def deflections(self, start_slope: Real, start_deflection: Real) -> Real:
        """Sample the deflection."""
        rigid = between(start_deflection, start_deflection + start_slope * self.segment.length)
        return rigid + self._rises(self._turns())

    def flexure(self) -> list[Real]:
        """The slope and the deflection of the end, from the section at the start.

        L (M₀ + M₁) / (2 EI) and L² (2 M₀ + M₁) / (6 EI) − (M₁ − M₀) / (κGA), where the segment is uniform and unloaded.

        >>> [float(value) for value in Span(Segment(6.0, 1.0, 64 / np.pi), 1.0, 1.0).flexure()]  # EI = 1
        [6.0, 18.0]
        """
        segment, start, end = self.segment, self.start_moment, self.end_moment
        if segment.is_tapered or self.is_loaded or (rigidities := segment.rigidities()).shape[-1] > 1:
            return in_blocks(Span._sampled_flexure, self)
        reach = segment.length / rigidities[..., 0]
        rise = reach * segment.length * (2 * start + end) / 6
        if shears(segment):
            rise = rise - (end - start) / segment.shear_rigidities()[..., 0]
        return [reach * (start + end) / 2, rise]

    def _own_shears(self) -> Real:
        per_length = 0.0 if self.per_length is None else self.per_length
        return running_integral(_spread(self.segment, self.gravity, per_length), self.segment.length)

    def _moment_rates(self) -> Real:
        """V L, which needs no division by a length that may be zero."""
        rates, length = along(self.end_moment - self.start_moment), self.segment.length
        if not self.is_loaded:
            return rates
        own = self._own_shears()
        return rates + own * along(length) - running_integral(own, length)[..., -1:]

    def _turns(self) -> Real:
        return running_integral(self.moments() / self.segment.rigidities(), self.segment.length)

    def _rises(self, turns: Real) -> Real:
        rises = running_integral(turns, self.segment.length)
        if not shears(self.segment):
            return rises
        return rises - running_integral(self._moment_rates() / self.segment.shear_rigidities(), 1.0)

    def _sampled_flexure(self) -> list[Real]:
        turns = self._turns()
        return [turns[..., -1], self._rises(turns)[..., -1]]


def shears(segment: Segment) -> bool:
    """Whether its shear deformation counts."""
    return not np.isinf(segment.shear_rigidities()).all()


def _spread(segment: Segment, gravity: Real | None, per_length: Real) -> Real:
    """Sample the force per length."""
    return along(per_length) if gravity is None else along(per_length) + segment.masses_per_length() * along(gravity)


def _solve(matrix: Sequence[Sequence[Real]], right: Sequence[Real]) -> list[Real]:
    """Solve a small positive definite system whose entries broadcast. Unlike np.linalg, a bad design never raises."""
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    for step in range(len(rows)):
        pivot_row = [entry / rows[step][step] for entry in rows[step]]
        rows = [[entry - row[step] * lead for entry, lead in zip(row, pivot_row, strict=True)] for row in rows]
        rows[step] = pivot_row
    return [row[-1] for row in rows]
