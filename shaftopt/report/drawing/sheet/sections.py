"""The section through each keyseat, seen from the left, or that of a plain tube."""

import cmath
import math
from itertools import pairwise

from shaftopt.report.drawing.sheet.dimensions import RISE, View
from shaftopt.report.drawing.sheet.lettering import LARGE, NORMAL, SMALL, fitted
from shaftopt.report.drawing.sheet.paper import SCALES, ratio
from shaftopt.report.drawing.sheet.shapes import Line, Shape, Text, bounds, circle, line
from shaftopt.solving.shop import Workpiece
from shaftopt.solving.shop.workpiece import middle

_LETTERS = "ABCDEFGHJKLMNPRTUVWY"
_SMALLEST, _LARGEST = 18.0, 70.0  # diameters on paper
_HATCH = 2.0


def section_letter(index: int) -> str:
    return _LETTERS[index % len(_LETTERS)] * (1 + index // len(_LETTERS))


def sections(part: Workpiece, main_scale: float) -> list[list[Shape]]:
    """Each about its centre."""
    is_tube = len(part.steps) == len(part.bores) == 1 and part.bores[0].diameter and not part.steps[0].is_tapered
    if is_tube and not part.features:
        return [_of_tube(View(part, _scale(part, [0], main_scale) or main_scale), main_scale)]
    places = [middle(keyseat) for keyseat in part.keyseats]
    shared = _scale(part, places, main_scale)  # so that the thicker seat looks it
    views = [View(part, shared or _scale(part, [x], main_scale) or main_scale) for x in places]
    return [_of_keyseat(view, index, main_scale) for index, view in enumerate(views)]


def _scale(part: Workpiece, places: list[float], main_scale: float) -> float | None:
    """The nearest to that of the side view at which none of these sections is too small or too large."""
    diameters = [2 * part.radius_at(x) for x in places]
    suited = [one for one in SCALES[part.units] if all(_SMALLEST <= one * size <= _LARGEST for size in diameters)]
    return min(suited, key=lambda one: abs(math.log(one / main_scale)), default=None)


def _cut(view: View, x: float, outline: Line) -> list[Shape]:
    reach, bore = view.scale * view.part.radius_at(x) + 2, view.scale * view.part.bore_radius_at(x)
    cut = [outline, circle("EDGES", 0, bore)] if bore else [outline]
    return [*cut, *_hatched(cut), line("CENTRE", -reach, reach), line("CENTRE", -1j * reach, 1j * reach)]


def _title(shapes: list[Shape], name: str, view: View, main_scale: float) -> Text:
    scale = f" ({ratio(view.scale)})" if view.scale != main_scale else ""
    return Text(name + scale, 1j * (bounds(shapes).top + 5), LARGE, "center")


def _of_tube(view: View, main_scale: float) -> list[Shape]:
    radius, bore = view.scale * view.part.radius_at(0), view.scale * view.part.bore_radius_at(0)
    shapes = _cut(view, 0, circle("EDGES", 0, radius))
    shapes.append(view.lone((complex(bore), complex(radius)), radius + 5, "(<>)", across=False))
    return [*shapes, _title(shapes, "Section", view, main_scale)]


def _of_keyseat(view: View, index: int, main_scale: float) -> list[Shape]:
    part, scale, keyseat, letter = view.part, view.scale, view.part.keyseats[index], section_letter(index)
    radius = scale * part.radius_at(middle(keyseat))
    floor = scale * complex(keyseat.floor, keyseat.width / 2)
    rim = complex(math.sqrt(radius**2 - floor.imag**2), floor.imag)
    sweeps = math.tau - 2 * cmath.phase(rim), 0, 0, 0
    outline = Line((rim, rim.conjugate(), floor.conjugate(), floor), "EDGES", sweeps, is_closed=True)
    reach, fit, deeper = radius + 2, keyseat.width_fit, part.figure(keyseat.depth_tolerance)
    shapes = _cut(view, middle(keyseat), outline)
    width = f"<> {fit.name}" if fit.name else f"<> +{part.figure(fit.upper)}/−0"
    shapes.append(view.lone((rim, rim.conjugate()), reach + 3 + RISE + NORMAL / 2, width, across=True))
    if keyseat.is_gauged_across:
        shapes.append(view.lone((complex(-radius), floor), reach + 4, f"<> +0/−{deeper}", across=False))
    else:
        shapes.append(view.lone((complex(radius), floor), reach + 4, f"<> +{deeper}/−0", across=False))
    box = bounds(shapes)
    shapes.append(_title(shapes, f"{letter}–{letter}", view, main_scale))
    for number, text in enumerate((fitted(keyseat.name, SMALL, 50), f"Key {keyseat.key}")):
        shapes.append(Text(text, 1j * (box.bottom - 3.5 - 3.8 * number), SMALL, "center"))
    return shapes


def _hatched(outlines: list[Line]) -> list[Line]:
    """Lines at 45° within an odd number of the outlines."""
    turn = cmath.exp(0.25j * math.pi)
    sides = [pair for outline in outlines for pair in pairwise(point / turn for point in outline.traced())]
    count, lines = math.ceil(max(start.imag for start, _ in sides) / _HATCH), []
    for level in (_HATCH * (number + 0.5) for number in range(-count - 1, count)):
        crossings = sorted(
            (start + (end - start) * (level - start.imag) / (end - start).imag).real
            for start, end in sides
            if (start.imag < level) != (end.imag < level)
        )
        for low, high in zip(crossings[::2], crossings[1::2], strict=True):
            lines.append(line("HATCH", turn * complex(low, level), turn * complex(high, level)))
    return lines
