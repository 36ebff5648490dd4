"""The curve that a part is turned to, whose points are x + r·j, and the plan that a keyseat is milled to."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from shaftopt.solving.shop.workpiece import SAME, Groove, Keyseat, Workpiece, middle


class Edge(NamedTuple):
    """A line, or an arc that runs anticlockwise. The metal lies on its right."""

    start: complex
    end: complex
    centre: complex | None = None

    @property
    def sweep(self) -> float:
        if self.centre is None:
            return 0.0
        return cmath.phase((self.end - self.centre) / (self.start - self.centre)) % math.tau

    def heading(self, at: complex) -> complex:
        """Its direction at one of its ends."""
        way = self.end - self.start if self.centre is None else 1j * (at - self.centre)
        return way / abs(way)


_Corner = tuple[complex, complex | None]  # with the centre of the arc that leads to it


def outside(part: Workpiece) -> list[Edge]:
    """From left to right, without the end faces."""
    (left, right), length = part.chamfers, part.length
    first, last = part.steps[0].diameter / 2, part.steps[-1].end_diameter / 2
    runs: list[list[_Corner]] = [
        [(complex(0, first - left), None), (complex(left, first), None)],
        [(complex(length - right, last), None), (complex(length, last - right), None)],
        *(_groove(part, groove) for groove in part.grooves),
    ]
    fillets = {fillet.head.real: fillet for fillet in part.fillets}
    for before, after in pairwise(part.steps):
        x, low, high = before.end, before.end_diameter / 2, after.diameter / 2
        if (fillet := fillets.get(x)) and low < high:
            runs.append([(fillet.foot, None), (fillet.head, fillet.centre), (complex(x, high), None)])
        elif fillet:
            runs.append([(complex(x, low), None), (fillet.head, None), (fillet.foot, fillet.centre)])
        elif low != high or before.is_tapered or after.is_tapered:
            runs.append([(complex(x, low), None), (complex(x, high), None)])
    return _edges([corner for run in sorted(runs, key=lambda run: run[0][0].real) for corner in run])


def inside(part: Workpiece) -> list[Edge]:
    """From right to left. Where the part is solid it runs along the axis."""
    ends = [((bore.start, bore.diameter), (bore.end, bore.end_diameter)) for bore in part.bores]
    return _edges([(complex(x, diameter / 2), None) for pair in ends for x, diameter in pair][::-1])


def plan(keyseat: Keyseat) -> list[Edge]:
    """Its sides as x + y·j, anticlockwise. An open end is a straight side, and comes last."""
    half, way = keyseat.width / 2, keyseat.open_end or 1
    ends = keyseat.start + half, keyseat.end - half * (not keyseat.open_end)
    far, near = map(complex, ends if way > 0 else (keyseat.end - half, keyseat.start))
    up = 1j * half * way
    last = Edge(near - up, near + up, None if keyseat.open_end else near)
    return [Edge(near + up, far + up), Edge(far + up, far - up, far), Edge(far - up, near - up), last]


def _groove(part: Workpiece, groove: Groove) -> list[_Corner]:
    start, end, root, radius = groove.start, groove.end, groove.root / 2, groove.radius
    left, right = complex(start, part.radius_at(start)), complex(end, part.radius_at(end))
    if not radius:
        return [(left, None), (complex(start, root), None), (complex(end, root), None), (right, None)]
    rise = min(radius, min(left.imag, right.imag) - root)
    reach = math.sqrt(radius**2 - (radius - rise) ** 2)
    first, last = complex(start + reach, root), complex(end - reach, root)
    floor: list[_Corner] = [(first, first + 1j * radius), (last, None)]
    if last.real - first.real < SAME:
        floor, last = [], complex(middle(groove), root)
    walls = complex(start, root + rise), complex(end, root + rise)
    return [(left, None), (walls[0], None), *floor, (walls[1], last + 1j * radius), (right, None)]


def _edges(corners: Sequence[_Corner]) -> list[Edge]:
    edges, start = [], corners[0][0]
    for end, centre in corners[1:]:
        if abs(end - start) > 1e-6:
            edges.append(Edge(start, end, centre))
            start = end
    return edges
