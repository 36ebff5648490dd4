"""Influence lines of a beam: what follows from its lengths and supports alone, whatever its sections are.

A *state* is all that stores energy under one load, as segments × entries. A segment's entries are its sampled moment;
then its sampled shear, where shear deformation counts; then, where any support yields, the force and the couple of a
support at its start and at its end. An entry over its rigidity or stiffness is its strain.

States are those of the released beam, which has a hinge wherever a moment is redundant. The true ones add a multiple of
each of the `hats`, such that the strains do no work on any hat (the three-moment equation).
"""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from shaftopt.mechanics.bending import beam
from shaftopt.mechanics.bending.equilibrium import Loads, Supports, equilibrium, redundants, restraints
from shaftopt.mechanics.sampling import SAMPLE_COUNT, WEIGHTS

_SPRING_ENTRIES = 4


class Influence:
    """
    >>> float(Influence([1.0, 1.0], [0, 2]).of_forces[1, 0, -1])  # -L / 4, under a unit force along the axis
    -0.5
    """

    def __init__(self, lengths: Sequence[float], supports: Supports, shears: bool = False) -> None:
        self.lengths, self.held, self.shears = lengths, restraints(supports, len(lengths)), shears
        self.bearings, count = list(self.held), len(lengths)
        self._sampled = SAMPLE_COUNT * (1 + shears)
        # By station, where a state has the force of each support that deflects, and the couple of each that tilts.
        self.soft = {at: self._entry(at, 0) for at, one in self.held.items() if one.stiffness is not None}
        tilts = {at: one.tilt_stiffness for at, one in self.held.items() if one.tilt_stiffness is not None}
        self._tilting = {at: self._entry(at, 1) for at, stiffness in tilts.items() if stiffness < np.inf}
        self._springs = np.ones((count, _SPRING_ENTRIES * bool(self.soft or self._tilting)))
        self.weights = np.hstack([*[np.outer(lengths, WEIGHTS)] * (1 + shears), self._springs])  # of a sum of work
        for at, (segment, entry) in self.soft.items():
            self._springs[segment, entry - self._sampled] = self.held[at].stiffness
        for at, (segment, entry) in self._tilting.items():
            self._springs[segment, entry - self._sampled] = tilts[at]

        inner, tilted = redundants(self.held)
        hinges = [(at, 0) for at in sorted({*inner, *tilted}) if at < self.bearings[-1]]
        hinges += [(at - 1, SAMPLE_COUNT - 1) for at in tilted if at > self.bearings[0]]
        self._hinges = np.array(hinges, dtype=int).reshape(-1, 2).T
        self.hats = np.zeros((0, *self.weights.shape))  # for each hinge, a unit moment there and none at the others
        if hinges:
            units = np.eye(len(hinges))
            loads = Loads(dict(zip(inner, units, strict=False)), dict(zip(tilted, units[len(inner) :], strict=True)))
            states = self._state(loads, loads)
            self.hats = np.tensordot(np.linalg.inv(states[:, self._hinges[0], self._hinges[1]]), states, 1)
            self.hats[np.abs(self.hats) < 1e-13] = 0
        self._lines: dict[tuple[int, int], tuple[np.ndarray, np.ndarray]] = {}

    def joined(self, moments: np.ndarray, shears: np.ndarray, stiffnesses: bool = False) -> np.ndarray:
        """Two tables of segments × options × samples as one of entries, with zeros or stiffnesses for the supports."""
        springs = np.broadcast_to(self._springs[:, None] * stiffnesses, (*moments.shape[:2], self._springs.shape[1]))
        return np.concatenate([moments, *[shears] * self.shears, springs], axis=2)

    @cached_property
    def of_forces(self) -> np.ndarray:
        """The state under a unit force at each station."""
        return self._released(Loads(self._unit_loads()))

    @cached_property
    def of_couples(self) -> np.ndarray:
        """The state under a unit couple at each station."""
        return self._released(Loads({}, self._unit_loads()))

    @cached_property
    def of_loads(self) -> np.ndarray:
        """The matrix that takes a flat curve of force per length to its flat state."""
        units = np.hsplit(np.eye(len(self.lengths) * SAMPLE_COUNT), len(self.lengths))
        return self._released(Loads({}, {}, units)).reshape(-1, self.weights.size).T

    def of_strains(self, segment: int | None = None, slopes: bool = False) -> np.ndarray:
        """The matrix that takes flat strains to the flat curve of the deflection or the slope.

        The line rests on its outermost supports, or on the two nearest to a segment.
        """
        first, last = self.bearings[0], self.bearings[-1]
        if segment is not None and first < last:
            right = int(np.clip(np.searchsorted(self.bearings, segment, "right"), 1, len(self.bearings) - 1))
            first, last = self.bearings[right - 1 : right + 1]
        if (first, last) not in self._lines:
            units = np.eye(self.weights.size).reshape(-1, *self.weights.shape).swapaxes(0, 1)

            def strain(entries: Mapping[int, tuple[int, int]], at: int) -> np.ndarray | float:
                return units[entries[at][0], :, entries[at][1]] if at in entries else 0.0

            tilt = strain(self._tilting, first) if first == last else None
            rest = beam.Rest({at: -strain(self.soft, at) for at in (first, last)}, tilt)
            shear = list(units[..., SAMPLE_COUNT : self._sampled]) if self.shears else None
            turns, heights = beam.bent_line(list(units[..., :SAMPLE_COUNT]), shear, self.lengths, rest)
            self._lines[first, last] = np.hstack(heights).T, np.hstack(turns).T
        return self._lines[first, last][slopes]

    def _entry(self, station: int, offset: int) -> tuple[int, int]:
        last = station == len(self.lengths)
        return station - last, self._sampled + 2 * last + offset

    def _unit_loads(self) -> dict[int, np.ndarray]:
        return dict(enumerate(np.eye(len(self.lengths) + 1)))

    def _released(self, loads: Loads) -> np.ndarray:
        states = self._state(loads, Loads())
        return states - np.tensordot(states[:, self._hinges[0], self._hinges[1]], self.hats, 1)

    def _state(self, loads: Loads, reactions: Loads) -> np.ndarray:
        """On the outermost supports, for several cases. `reactions` are those loads that other supports put on."""
        solved = equilibrium(self.lengths, self.bearings[0], self.bearings[-1], loads)
        curves = np.broadcast_arrays(*solved.moment_curves, *(solved.shear_curves if self.shears else ()))
        states = np.zeros((len(curves[0]), *self.weights.shape))
        for index, curve in enumerate(curves):
            kind, segment = divmod(index, len(self.lengths))
            states[:, segment, kind * SAMPLE_COUNT : (kind + 1) * SAMPLE_COUNT] = curve
        forces, couples, _ = reactions.plus(solved.reactions, solved.reaction_couples)
        for entries, taken in ((self.soft, forces), (self._tilting, couples)):
            for at, entry in entries.items():
                states[:, *entry] = taken.get(at, 0.0)
        return states
