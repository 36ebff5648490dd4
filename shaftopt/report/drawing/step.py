"""Each part as one solid in STEP AP214: its outline turned about x, with keyseats and holes cut along z.

Every loop runs anticlockwise as seen from outside the metal. The seam of each turned face lies along +y, clear of both.
"""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from shaftopt.inputs import InputError
from shaftopt.report.drawing.boundary import Boundary, Loop, Vector
from shaftopt.report.drawing.exchange import Exchange, Word
from shaftopt.solving.shop import Workpiece
from shaftopt.solving.shop.outline import Edge, inside, outside, plan
from shaftopt.solving.shop.workpiece import SAME, Hole, Keyseat, middle
from shaftopt.study.language.title_fields import CAPTIONS

_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_LEFT_OUT = "Fits, the teeth of splines and the rounding of a keyseat's floor are not modelled: see the drawing."


class _Rim(NamedTuple):
    """The outline of a keyseat or a hole, where it meets one face."""

    corners: list[Vector]
    edges: list[Word]

    def loop(self, forward: bool) -> Loop:
        return _directed([(edge, True) for edge in self.edges], forward)


def step_bytes(parts: Sequence[Workpiece]) -> bytes:
    file, y = Exchange(), 0.0
    for before, part in pairwise([parts[0], *parts]):
        y -= 0 if part is before else before.diameter + part.diameter
        solid = _Solid(file, part, y)
        file.add_product(part.name, part.material, solid.build(), solid.placement((0.0, -y, 0.0), _Z, _X))
    texts = dict.fromkeys(f"Warning: {text}" for part in parts for text in (*part.cautions, *part.warnings))
    titled = [f"{CAPTIONS[key]}: {text}" for key, text in parts[0].title_fields.given().items()]
    return file.as_bytes(parts[0].name, [*texts, _LEFT_OUT, *titled])


class _Solid(Boundary):
    def __init__(self, file: Exchange, part: Workpiece, y: float) -> None:
        super().__init__(file, y)
        self.part = part
        self.rings: dict[tuple[complex, bool], Loop] = {}  # as a flat face has it, or as a turned one does

    def build(self) -> Word:
        outer, inner = outside(self.part), inside(self.part)
        ends = Edge(outer[-1].end, inner[0].start), Edge(inner[-1].end, outer[0].start)
        openings: dict[Edge, list[Loop]] = {edge: [] for edge in (*outer, ends[0], *inner, ends[1])}
        for keyseat in self.part.keyseats:
            face = _over(outer, middle(keyseat))
            openings[face] += self.keyseat(keyseat, face)
        for hole in self.part.holes:
            for face, loop in self.hole(hole, _over(outer, middle(hole)), _over(inner, middle(hole))):
                openings[face].append(loop)
        for edge, loops in openings.items():
            if edge.start.imag or edge.end.imag:
                self.turned_face(edge, loops)
        return self.add("MANIFOLD_SOLID_BREP", self.add("CLOSED_SHELL", self.faces))

    def turned_face(self, edge: Edge, openings: list[Loop]) -> None:
        start, end, run = edge.start, edge.end, edge.end - edge.start
        is_flat = edge.centre is None and not run.real
        rings = [_directed(self.ring(point, is_flat), point == start) for point in (start, end) if point.imag]
        if is_flat:
            plane = self.add("PLANE", self.placement((start.real, 0.0, 0.0), _X, _Y))
            self.face(plane, run.imag < 0, rings[:: 1 if run.imag < 0 else -1])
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
        loop = [*rings[0], (seam, True), *rings[1], (seam, False)]
        self.face(surface, edge.centre is None and run.real > 0, [loop, *openings])

    def keyseat(self, keyseat: Keyseat, face: Edge) -> list[Loop]:
        """Gives the opening in its face, unless it runs out: it then becomes part of the ring at that end."""
        sides, count = plan(keyseat), 3 if keyseat.open_end else 4
        top, corners = self.rim(sides, face, 1, count), [_at(side.start, keyseat.floor) for side in sides]
        edges = [
            self.line(start, end)
            if side.centre is None
            else self.edge(start, end, self.circle(_at(side.centre, keyseat.floor), _Z, _X, keyseat.width / 2))
            for side, (start, end) in zip(sides, pairwise([*corners, corners[0]]), strict=True)
        ]
        floor = _Rim(corners, edges)
        self.face(self.add("PLANE", self.placement(corners[0], _Z, _X)), True, [floor.loop(True)])
        rises = self.walls(sides[:count], top, floor)
        if not keyseat.open_end:
            return [top.loop(False)]
        point, is_right = face.end if keyseat.open_end > 0 else face.start, keyseat.open_end > 0
        seam, circle = _at(point, 0.0), self.circle((point.real, 0.0, 0.0), _X, _Y, point.imag)
        first, last = top.corners[::3] if is_right else top.corners[::-3]
        before, after = (self.edge(seam, first, circle), True), (self.edge(last, seam, circle), True)
        for is_flat, detour in enumerate((top.loop(True), [(rises[0], False), (edges[3], False), (rises[3], True)])):
            self.rings[point, bool(is_flat)] = [before, *_directed(detour, is_right), after]
        return []

    def hole(self, hole: Hole, outer: Edge, inner: Edge) -> list[tuple[Edge, Loop]]:
        left, right, centre = complex(hole.start), complex(hole.end), complex(middle(hole))
        sides, faces = [Edge(left, right, centre), Edge(right, left, centre)], [(outer, 1), (outer, -1)]
        if inner.start.imag:
            if 2 * min(map(self.part.bore_radius_at, hole)) < hole.end - hole.start + 10 * SAME:
                problem = "a cross hole that is as wide as the bore cannot be written as STEP. Ask for .dxf or .pdf."
                raise InputError("drawing", problem)
            faces[1:1] = [(inner, 1), (inner, -1)]
        rims, openings = [self.rim(sides, face, side, 2) for face, side in faces], []
        for index in range(0, len(rims), 2):
            self.walls(sides, rims[index], rims[index + 1])
            openings += [(faces[index][0], rims[index].loop(False)), (faces[index + 1][0], rims[index + 1].loop(True))]
        return openings

    def rim(self, sides: list[Edge], face: Edge, side: int, count: int) -> _Rim:
        """Where so many sides of a plan meet a turned face, above the axis or below it."""
        slope = (face.end - face.start).imag / (face.end - face.start).real

        def lifted(point: complex) -> Vector:
            radius = face.start.imag + slope * (point.real - face.start.real)
            return _at(point, side * math.sqrt(radius**2 - point.imag**2))

        def edge(one: Edge) -> Word:
            if one.centre is None and not slope:
                return self.line(lifted(one.start), lifted(one.end))
            return self.edge(lifted(one.start), lifted(one.end), self.spline(lambda t: lifted(_along(one, t))))

        return _Rim([lifted(one.start) for one in sides], [edge(one) for one in sides[:count]])

    def walls(self, sides: list[Edge], upper: _Rim, lower: _Rim) -> list[Word]:
        """Gives their upright edges."""
        rises = [self.line(low, high) for low, high in zip(lower.corners, upper.corners, strict=True)]
        for index, side in enumerate(sides):
            if side.centre is None:
                inwards = 1j * (side.end - side.start)
                surface = self.add("PLANE", self.placement(lower.corners[index], _at(inwards, 0.0), _Z))
            else:
                spoke = side.start - side.centre
                axis = self.placement(_at(side.centre, 0.0), _Z, _at(-1j * spoke, 0.0))
                surface = self.add("CYLINDRICAL_SURFACE", axis, abs(spoke))
            loop = [(upper.edges[index], True), (rises[(index + 1) % len(rises)], False), (lower.edges[index], False)]
            self.face(surface, side.centre is None, [[*loop, (rises[index], True)]])
        return rises

    def ring(self, point: complex, is_flat: bool) -> Loop:
        if (point, is_flat) not in self.rings:
            seam, circle = _at(point, 0.0), self.circle((point.real, 0.0, 0.0), _X, _Y, point.imag)
            self.rings[point, True] = self.rings[point, False] = [(self.edge(seam, seam, circle), True)]
        return self.rings[point, is_flat]


def _directed(loop: Loop, forward: bool) -> Loop:
    return loop if forward else [(edge, not sense) for edge, sense in reversed(loop)]


def _at(point: complex, z: float) -> Vector:
    return point.real, point.imag, z


def _along(edge: Edge, share: float) -> complex:
    if edge.centre is None:
        return edge.start + share * (edge.end - edge.start)
    return edge.centre + (edge.start - edge.centre) * cmath.exp(1j * share * edge.sweep)


def _over(edges: list[Edge], x: float) -> Edge:
    return next(edge for edge in edges if (edge.start.real - x) * (edge.end.real - x) < 0)
