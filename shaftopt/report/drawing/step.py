"""Each part as one solid in STEP AP214: its outline turned about x, with keyseats and holes cut along z.

Every loop runs anticlockwise as seen from outside the metal. The seam of each turned face lies along +y, clear of both.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from shaftopt.inputs import InputError
from shaftopt.report.drawing.exchange import DERIVED, UNCERTAINTY, Exchange, Word
from shaftopt.solving.shop import Workpiece
from shaftopt.solving.shop.outline import Edge, inside, outside
from shaftopt.solving.shop.workpiece import SAME, Hole, Keyseat, middle

_Vector = tuple[float, float, float]
_Loop = list[tuple[Word, bool]]  # each edge, and whether it runs forward
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_LEFT_OUT = "Fits, the teeth of splines and the rounding of a keyseat's floor are not modelled: see the drawing."


class _Rim(NamedTuple):
    """The outline of a keyseat or a hole, where it meets one face."""

    corners: list[_Vector]
    edges: list[Word]

    def loop(self, forward: bool) -> _Loop:
        return [(edge, forward) for edge in self.edges[:: 1 if forward else -1]]


def step_bytes(parts: Sequence[Workpiece]) -> bytes:
    file, y = Exchange(), 0.0
    for before, part in pairwise([parts[0], *parts]):
        y -= 0 if part is before else before.diameter + part.diameter
        solid = _Solid(file, part, y)
        file.add_product(part.name, part.material, solid.build(), solid.placement((0.0, -y, 0.0), _Z, _X))
    warnings = dict.fromkeys(f"Warning: {text}" for part in parts for text in part.warnings)
    return file.as_bytes(parts[0].name, [*warnings, _LEFT_OUT])


class _Solid:
    def __init__(self, file: Exchange, part: Workpiece, y: float) -> None:
        self.add, self.file, self.part, self.y = file.add, file, part, y
        self.faces: list[Word] = []
        self.vertices: dict[_Vector, Word] = {}
        self.circles: dict[complex, Word] = {}

    def build(self) -> Word:
        outer, inner = outside(self.part), inside(self.part)
        ends = Edge(outer[-1].end, inner[0].start), Edge(inner[-1].end, outer[0].start)
        openings: dict[Edge, list[_Loop]] = {edge: [] for edge in (*outer, ends[0], *inner, ends[1])}
        for keyseat in self.part.keyseats:
            face = _over(outer, middle(keyseat))
            openings[face].append(self.keyseat(keyseat, face))
        for hole in self.part.holes:
            for face, loop in self.hole(hole, _over(outer, middle(hole)), _over(inner, middle(hole))):
                openings[face].append(loop)
        for edge, loops in openings.items():
            if edge.start.imag or edge.end.imag:
                self.turned_face(edge, loops)
        return self.file.plain("MANIFOLD_SOLID_BREP", "", self.add("CLOSED_SHELL", self.faces))

    def turned_face(self, edge: Edge, openings: list[_Loop]) -> None:
        start, end, run = edge.start, edge.end, edge.end - edge.start
        rings = [(self.ring(point), point == start) for point in (start, end) if point.imag]
        if edge.centre is None and not run.real:
            plane = self.add("PLANE", self.placement((start.real, 0.0, 0.0), _X, _Y))
            self.face(plane, run.imag < 0, [[ring] for ring in rings[:: 1 if run.imag < 0 else -1]])
            return
        first, last = _at(start, 0.0), _at(end, 0.0)
        if edge.centre is not None:
            radius, axis = abs(start - edge.centre), self.placement((edge.centre.real, 0.0, 0.0), _X, _Y)
            surface = self.add("TOROIDAL_SURFACE", axis, edge.centre.imag, radius)
            seam = self.edge(first, last, self.circle(_at(edge.centre, 0.0), _Z, _X, radius))
        elif abs(run.imag) < 1e-9:
            surface = self.add("CYLINDRICAL_SURFACE", self.placement((start.real, 0.0, 0.0), _X, _Y), start.imag)
            seam = self.line(first, last)
        else:
            axis = self.placement((start.real, 0.0, 0.0), (math.copysign(1, run.real * run.imag), 0.0, 0.0), _Y)
            surface = self.add("CONICAL_SURFACE", axis, start.imag, math.atan(abs(run.imag / run.real)))
            seam = self.line(first, last)
        loop = [rings[0], (seam, True), rings[1], (seam, False)]
        self.face(surface, edge.centre is None and run.real > 0, [loop, *openings])

    def keyseat(self, keyseat: Keyseat, face: Edge) -> _Loop:
        half = 0.5j * keyseat.width
        left, right = complex(keyseat.start + half.imag), complex(keyseat.end - half.imag)
        plan = [Edge(left - half, right - half), Edge(right - half, right + half, right)]
        plan += [Edge(right + half, left + half), Edge(left + half, left - half, left)]
        top, corners = self.rim(plan, face, 1), [_at(side.start, keyseat.floor) for side in plan]
        edges = [
            self.line(start, end)
            if side.centre is None
            else self.edge(start, end, self.circle(_at(side.centre, keyseat.floor), _Z, _X, half.imag))
            for side, (start, end) in zip(plan, pairwise([*corners, corners[0]]), strict=True)
        ]
        floor = _Rim(corners, edges)
        self.face(self.add("PLANE", self.placement(corners[0], _Z, _X)), True, [floor.loop(True)])
        self.walls(plan, top, floor)
        return top.loop(False)

    def hole(self, hole: Hole, outer: Edge, inner: Edge) -> list[tuple[Edge, _Loop]]:
        left, right, centre = complex(hole.start), complex(hole.end), complex(middle(hole))
        plan, faces = [Edge(left, right, centre), Edge(right, left, centre)], [(outer, 1), (outer, -1)]
        if inner.start.imag:
            if 2 * min(map(self.part.bore_radius_at, hole)) < hole.end - hole.start + 10 * SAME:
                problem = "a cross hole that is as wide as the bore cannot be written as STEP. Ask for .dxf or .pdf."
                raise InputError("drawing", problem)
            faces[1:1] = [(inner, 1), (inner, -1)]
        rims, openings = [self.rim(plan, face, side) for face, side in faces], []
        for index in range(0, len(rims), 2):
            self.walls(plan, rims[index], rims[index + 1])
            openings += [(faces[index][0], rims[index].loop(False)), (faces[index + 1][0], rims[index + 1].loop(True))]
        return openings

    def rim(self, plan: list[Edge], face: Edge, side: int) -> _Rim:
        """Where a plan in x + y·j meets a turned face, above the axis or below it."""
        slope = (face.end - face.start).imag / (face.end - face.start).real

        def lifted(point: complex) -> _Vector:
            radius = face.start.imag + slope * (point.real - face.start.real)
            return _at(point, side * math.sqrt(radius**2 - point.imag**2))

        def edge(one: Edge) -> Word:
            if one.centre is None and not slope:
                return self.line(lifted(one.start), lifted(one.end))
            return self.edge(lifted(one.start), lifted(one.end), self.spline(lambda t: lifted(_along(one, t))))

        return _Rim([lifted(one.start) for one in plan], [edge(one) for one in plan])

    def walls(self, plan: list[Edge], upper: _Rim, lower: _Rim) -> None:
        rises = [self.line(low, high) for low, high in zip(lower.corners, upper.corners, strict=True)]
        for index, side in enumerate(plan):
            if side.centre is None:
                inwards = 1j * (side.end - side.start)
                surface = self.add("PLANE", self.placement(lower.corners[index], _at(inwards, 0.0), _Z))
            else:
                spoke = side.start - side.centre
                axis = self.placement(_at(side.centre, 0.0), _Z, _at(-1j * spoke, 0.0))
                surface = self.add("CYLINDRICAL_SURFACE", axis, abs(spoke))
            loop = [(upper.edges[index], True), (rises[(index + 1) % len(plan)], False), (lower.edges[index], False)]
            self.face(surface, side.centre is None, [[*loop, (rises[index], True)]])

    def face(self, surface: Word, faces_outward: bool, loops: list[_Loop]) -> None:
        bounds = []
        for index, loop in enumerate(loops):
            edges = [self.add("ORIENTED_EDGE", DERIVED, DERIVED, edge, forward) for edge, forward in loop]
            bounds.append(self.add("FACE_BOUND" if index else "FACE_OUTER_BOUND", self.add("EDGE_LOOP", edges), True))
        self.faces.append(self.add("ADVANCED_FACE", bounds, surface, faces_outward))

    def ring(self, point: complex) -> Word:
        if point not in self.circles:
            circle = self.circle((point.real, 0.0, 0.0), _X, _Y, point.imag)
            self.circles[point] = self.edge(_at(point, 0.0), _at(point, 0.0), circle)
        return self.circles[point]

    def spline(self, curve: Callable[[float], _Vector]) -> Word:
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

    def line(self, start: _Vector, end: _Vector) -> Word:
        vector = self.add("VECTOR", self.direction(np.subtract(end, start)), 1.0)
        return self.edge(start, end, self.add("LINE", self.point(start), vector))

    def circle(self, centre: _Vector, axis: _Vector, spoke: _Vector, radius: float) -> Word:
        return self.add("CIRCLE", self.placement(centre, axis, spoke), radius)

    def edge(self, start: _Vector, end: _Vector, curve: Word) -> Word:
        for corner in (start, end):
            if corner not in self.vertices:
                self.vertices[corner] = self.add("VERTEX_POINT", self.point(corner))
        return self.add("EDGE_CURVE", self.vertices[start], self.vertices[end], curve, True)

    def placement(self, origin: _Vector, axis: _Vector, spoke: _Vector) -> Word:
        return self.add("AXIS2_PLACEMENT_3D", self.point(origin), self.direction(axis), self.direction(spoke))

    def point(self, point: _Vector) -> Word:
        return self.add("CARTESIAN_POINT", np.add(point, (0.0, self.y, 0.0)))

    def direction(self, vector: _Vector | np.ndarray) -> Word:
        return self.add("DIRECTION", np.divide(vector, math.hypot(*vector)))


def _at(point: complex, z: float) -> _Vector:
    return point.real, point.imag, z


def _along(edge: Edge, share: float) -> complex:
    if edge.centre is None:
        return edge.start + share * (edge.end - edge.start)
    return edge.centre + (edge.start - edge.centre) * cmath.exp(1j * share * edge.sweep)


def _over(edges: list[Edge], x: float) -> Edge:
    return next(edge for edge in edges if (edge.start.real - x) * (edge.end.real - x) < 0)
