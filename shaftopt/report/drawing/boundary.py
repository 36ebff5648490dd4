"""The points, curves, edges and faces of one solid, as entities of a STEP file."""

import math
from collections.abc import Callable

import numpy as np

from shaftopt.report.drawing.exchange import DERIVED, UNCERTAINTY, Exchange, Word

Vector = tuple[float, float, float]
Loop = list[tuple[Word, bool]]  # each edge, and whether it runs forward


class Boundary:
    def __init__(self, file: Exchange, y: float) -> None:
        """The solid is moved by `y`, to lie beside the others."""
        self.add, self.y = file.add, y
        self.faces: list[Word] = []
        self.vertices: dict[Vector, Word] = {}

    def face(self, surface: Word, faces_outward: bool, loops: list[Loop]) -> None:
        bounds = []
        for index, loop in enumerate(loops):
            edges = [self.add("ORIENTED_EDGE", DERIVED, DERIVED, edge, forward) for edge, forward in loop]
            bounds.append(self.add("FACE_BOUND" if index else "FACE_OUTER_BOUND", self.add("EDGE_LOOP", edges), True))
        self.faces.append(self.add("ADVANCED_FACE", bounds, surface, faces_outward))

    def spline(self, curve: Callable[[float], Vector]) -> Word:
        """A cubic through enough points of a curve that runs from 0 to 1."""
        from scipy.interpolate import make_interp_spline

        for spans in (16, 32, 64, 128, 256, 512):
            shares = np.linspace(0, 1, 2 * spans + 1)
            points = np.array([curve(share) for share in shares])
            fitted = make_interp_spline(shares[::2], points[::2], k=3)
            if np.abs(fitted(shares) - points).max() < UNCERTAINTY / 10:
                break
        knots, repeats = np.unique(fitted.t, return_counts=True)
        poles, free = [self.point(pole) for pole in fitted.c], Word(".UNSPECIFIED.")
        return self.add("B_SPLINE_CURVE_WITH_KNOTS", 3, poles, free, False, False, repeats.tolist(), knots, free)

    def line(self, start: Vector, end: Vector) -> Word:
        vector = self.add("VECTOR", self.direction(np.subtract(end, start)), 1.0)
        return self.edge(start, end, self.add("LINE", self.point(start), vector))

    def circle(self, centre: Vector, axis: Vector, spoke: Vector, radius: float) -> Word:
        return self.add("CIRCLE", self.placement(centre, axis, spoke), radius)

    def edge(self, start: Vector, end: Vector, curve: Word) -> Word:
        for corner in (start, end):
            if corner not in self.vertices:
                self.vertices[corner] = self.add("VERTEX_POINT", self.point(corner))
        return self.add("EDGE_CURVE", self.vertices[start], self.vertices[end], curve, True)

    def placement(self, origin: Vector, axis: Vector, spoke: Vector) -> Word:
        return self.add("AXIS2_PLACEMENT_3D", self.point(origin), self.direction(axis), self.direction(spoke))

    def point(self, point: Vector) -> Word:
        return self.add("CARTESIAN_POINT", np.add(point, (0.0, self.y, 0.0)))

    def direction(self, vector: Vector | np.ndarray) -> Word:
        return self.add("DIRECTION", np.divide(vector, math.hypot(*vector)))
