"""What a sheet is made of. A point is x + y·j, in millimetres of paper."""

import cmath
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple, Self, TypeAlias

from shaftopt.report.drawing.sheet.lettering import SMALL, width_of

ARROW = 2.8


class Pen(NamedTuple):
    width: float
    dashes: tuple[float, ...] = ()


PENS = {  # by the name of their layer
    "OUTLINE": Pen(0.5),
    "EDGES": Pen(0.5),
    "THIN": Pen(0.25),
    "BORE": Pen(0.25, (3, 1)),
    "CENTRE": Pen(0.18, (9, 1.2, 0.8, 1.2)),
    "HATCH": Pen(0.18),
    "DIMENSIONS": Pen(0.18),
    "TEXT": Pen(0.18),
    "FRAME": Pen(0.5),
    "TABLES": Pen(0.25),
}


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


@dataclass(frozen=True)
class Line:
    points: tuple[complex, ...]
    layer: str
    sweeps: tuple[float, ...] = ()  # the angle of the arc from each point to the next, anticlockwise
    is_closed: bool = False
    is_filled: bool = False

    def moved(self, by: complex) -> Self:
        return replace(self, points=tuple(point + by for point in self.points))

    def traced(self) -> list[complex]:
        """With its arcs as short chords."""
        points, traced = [*self.points, *self.points[: self.is_closed]], [self.points[0]]
        for (start, end), sweep in zip(pairwise(points), self.sweeps or [0] * len(points), strict=False):
            if sweep:
                centre, count = start + (end - start) / (1 - cmath.exp(1j * sweep)), math.ceil(abs(sweep) * 12)
                traced += [centre + (start - centre) * cmath.exp(1j * sweep * n / count) for n in range(1, count)]
            traced.append(end)
        return traced


@dataclass(frozen=True)
class Text:
    """One line. `at` is half-way up its capitals, and `height` is theirs."""

    text: str
    at: complex
    height: float = SMALL
    align: Literal["left", "center"] = "left"
    is_upright: bool = False  # it reads upwards
    layer: str = "TEXT"

    def moved(self, by: complex) -> Self:
        return replace(self, at=self.at + by)

    @property
    def box(self) -> Box:
        width, turn = width_of(self.text, self.height), 1j if self.is_upright else 1
        low = complex(-width / 2 if self.align == "center" else 0, -0.78 * self.height)
        return _around([self.at + turn * corner for corner in (low, complex(low.real + width, 0.65 * self.height))])


@dataclass(frozen=True)
class Dimension:
    """What it measures, for CAD, and the shapes that show it."""

    kind: Literal["across", "along", "radius", "diameter"]
    ends: tuple[complex, complex]  # for a radius, its centre and a point on it
    through: complex  # a point on the dimension line
    wording: str  # in which <> stands for the figure
    scale: float
    shapes: tuple[Line | Text, ...]  # its figure comes last

    def moved(self, by: complex) -> Self:
        ends, shapes = (self.ends[0] + by, self.ends[1] + by), tuple(shape.moved(by) for shape in self.shapes)
        return replace(self, ends=ends, through=self.through + by, shapes=shapes)


Shape: TypeAlias = Line | Text | Dimension


def line(layer: str, *points: complex) -> Line:
    return Line(points, layer)


def rectangle(layer: str, low: complex, high: complex) -> Line:
    return Line((low, complex(high.real, low.imag), high, complex(low.real, high.imag)), layer, is_closed=True)


def circle(layer: str, centre: complex, radius: float) -> Line:
    return Line((centre + radius, centre - radius), layer, (math.pi, math.pi), True)


def arrow(tip: complex, towards: complex) -> Line:
    back = -ARROW * towards / abs(towards)
    return Line((tip, tip + back * (1 + 0.16j), tip + back * (1 - 0.16j)), "DIMENSIONS", is_closed=True, is_filled=True)


def dot(centre: complex) -> Line:
    return Line(tuple(centre + 0.45 * 1j ** (n / 3) for n in range(12)), "DIMENSIONS", is_closed=True, is_filled=True)


def moved(shapes: Iterable[Shape], by: complex) -> list[Shape]:
    return [shape.moved(by) for shape in shapes]


def strokes(shapes: Iterable[Shape]) -> Iterator[Line | Text]:
    """With each dimension taken apart."""
    for shape in shapes:
        yield from shape.shapes if isinstance(shape, Dimension) else (shape,)


def bounds(shapes: Iterable[Shape]) -> Box:
    points: list[complex] = []
    for shape in strokes(shapes):
        points += shape.traced() if isinstance(shape, Line) else (complex(*shape.box[:2]), complex(*shape.box[2:]))
    return _around(points or [0])


def _around(points: list[complex]) -> Box:
    across, up = [point.real for point in points], [point.imag for point in points]
    return Box(min(across), min(up), max(across), max(up))
