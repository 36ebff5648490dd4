"""The part seen from the side, with its keyseats and holes towards the reader. Its left end is the origin."""

from itertools import pairwise

from shaftopt.report.drawing.sheet.callouts import callouts
from shaftopt.report.drawing.sheet.dimensions import View
from shaftopt.report.drawing.sheet.lengths import lengths
from shaftopt.report.drawing.sheet.shapes import Line, Shape, circle, line
from shaftopt.solving.shop.outline import inside, outside, plan
from shaftopt.solving.shop.workpiece import middle

_CENTRE_LINE = 3.0  # beyond the part


def side_view(view: View) -> list[Shape]:
    axis = line("CENTRE", -_CENTRE_LINE + 0j, view.scale * view.part.length + _CENTRE_LINE + 0j)
    return [*_body(view), *_features(view), axis, *callouts(view), *lengths(view)]


def _across(layer: str, point: complex) -> Line:
    return line(layer, point, point.conjugate())


def _body(view: View) -> list[Shape]:
    part, scale = view.part, view.scale
    edges = outside(part)
    upper, sweeps = [scale * edges[0].start, *(scale * edge.end for edge in edges)], [edge.sweep for edge in edges]
    points = (*upper, *(point.conjugate() for point in reversed(upper)))
    shapes: list[Shape] = [Line(points, "OUTLINE", (*sweeps, 0, *reversed(sweeps), 0), is_closed=True)]
    corners: dict[float, float] = {}
    for before, after in pairwise(edges):
        if abs(before.heading(before.end) - after.heading(before.end)) > 1e-6:
            corners[before.end.real] = max(before.end.imag, corners.get(before.end.real, 0))
    shapes += [_across("EDGES", scale * complex(x, radius)) for x, radius in corners.items()]
    borders = [complex(step.end, step.end_diameter / 2) for step in part.steps[:-1] if step.end not in corners]
    shapes += [_across("THIN", scale * point) for point in borders]
    for start, end, _ in inside(part):
        if start.real == end.real:
            shapes.append(_across("BORE", scale * complex(start.real, max(start.imag, end.imag))))
        elif start.imag or end.imag:
            shapes += [
                line("BORE", scale * start, scale * end),
                line("BORE", scale * start.conjugate(), scale * end.conjugate()),
            ]
    return shapes


def _features(view: View) -> list[Shape]:
    part, scale, shapes = view.part, view.scale, list[Shape]()
    for keyseat in part.keyseats:
        sides = plan(keyseat)
        shapes.append(Line(tuple(scale * one.start for one in sides), "EDGES", tuple(one.sweep for one in sides), True))
    for hole in part.holes:
        centre, radius = scale * middle(hole), scale * (hole.end - hole.start) / 2
        shapes += [circle("EDGES", complex(centre), radius), _across("CENTRE", complex(centre, radius + 2))]
    for spline in part.splines:  # as ISO 6413 has it: the root in a thin line, and the end of the teeth in a thick one
        for root in (0.5j * spline.root, -0.5j * spline.root):
            shapes.append(line("THIN", scale * (spline.start + root), scale * (spline.end + root)))
        inner = [x for x in (spline.start, spline.end) if all(x not in step[:2] for step in part.steps)]
        shapes += [_across("EDGES", scale * complex(x, part.radius_at(x))) for x in inner]
    return shapes
