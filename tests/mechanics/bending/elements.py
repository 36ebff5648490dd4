"""An independent solver to check against: the stiffness method, with Timoshenko elements of a round bar.

Each element's stiffness is the inverse of its flexibility as a cantilever, by Gauss' rule, so a taper is exact.
Loads along an element are lumped at the Gauss points of the segment, which are nodes of their own.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh

E, G, DENSITY = 200e9, 80e9, 7850.0
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_POINTS, _WEIGHTS = (_POINTS + 1) / 2, _WEIGHTS / 2


class Step(NamedTuple):
    length: float
    diameter: float
    end_diameter: float

    def diameters(self, fractions):
        return self.diameter + (self.end_diameter - self.diameter) * fractions


class Elements:
    """`supports` has the radial and the tilt stiffness by station; each may be zero or infinite."""

    def __init__(self, steps, supports, shears):
        self.steps, self.per_step = steps, len(_POINTS) + 1
        size = 2 * (len(steps) * self.per_step + 1)
        self.bare, self.lengths, self.masses = np.zeros((size, size)), np.zeros(size), np.zeros(size)
        self.matrices, nodes = [], np.concatenate([[0], _POINTS, [1]])
        for index, step in enumerate(steps):
            inner = 2 * (index * self.per_step + np.arange(1, self.per_step))
            self.lengths[inner] = step.length * _WEIGHTS
            self.masses[inner] = self.lengths[inner] * DENSITY * np.pi * step.diameters(_POINTS) ** 2 / 4
            for piece in range(self.per_step):
                self.matrices.append(_element(step, nodes[piece], nodes[piece + 1], shears))
                at = slice(2 * len(self.matrices) - 2, 2 * len(self.matrices) + 2)
                self.bare[at, at] += self.matrices[-1]
        springs = np.zeros(size)
        for station, stiffnesses in supports.items():
            springs[self.freedom(station) : self.freedom(station) + 2] = stiffnesses
        self.free = np.isfinite(springs)
        self.stiffness = self.bare[np.ix_(self.free, self.free)] + np.diag(springs[self.free])

    def freedom(self, station):
        return 2 * station * self.per_step

    def solve(self, forces, turns, per_length, gravity):
        """Deflections, slopes, reactions and their couples by station; and the moments at both ends of each step.

        `turns` are couples in the sense that raises the slope.
        """
        loads = gravity * self.masses
        for step, force in per_length.items():
            own = slice(self.freedom(step), self.freedom(step + 1))
            loads[own] += force * self.lengths[own]
        for offset, given in enumerate((forces, turns)):
            for station, load in given.items():
                loads[self.freedom(station) + offset] += load
        moves = np.zeros(len(loads))
        moves[self.free] = np.linalg.solve(self.stiffness, loads[self.free])
        reactions, stride = self.bare @ moves - loads, self.freedom(1)
        ends = np.array([matrix @ moves[2 * at : 2 * at + 4] for at, matrix in enumerate(self.matrices)])
        moments = np.column_stack([-ends[:: self.per_step, 1], ends[self.per_step - 1 :: self.per_step, 3]])
        return moves[::stride], moves[1::stride], reactions[::stride], reactions[1::stride], moments

    def critical_speed(self, disks):
        masses = self.masses.copy()
        for station, mass in disks.items():
            masses[self.freedom(station)] += mass
        return eigh(np.diag(masses[self.free]), self.stiffness, eigvals_only=True)[-1] ** -0.5


def _element(step, start, end, shears):
    length, diameters = step.length * (end - start), step.diameters(start + (end - start) * _POINTS)
    arms = np.array([length * (1 - _POINTS), np.ones_like(_POINTS)])
    flexibility = arms * (length * _WEIGHTS / (E * np.pi * diameters**4 / 64)) @ arms.T
    kappa = 6 * 1.25 / (7 + 6 * 0.25)  # Cowper's, at the Poisson's ratio of E and G
    flexibility[0, 0] += shears * np.sum(length * _WEIGHTS / (kappa * G * np.pi * diameters**2 / 4))
    from_tangent = np.array([[-1, -length, 1, 0], [0, -1, 0, 1]])
    return from_tangent.T @ np.linalg.inv(flexibility) @ from_tangent
