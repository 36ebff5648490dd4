"""The section through each keyseat, seen from the left."""

import cmath
import math
from itertools import pairwise

from shaftopt.report.drawing.dimensions import RISE, View
from shaftopt.report.drawing.lettering import LARGE, NORMAL, SMALL, fitted
from shaftopt.report.drawing.paper import SCALES, ratio
from shaftopt.report.drawing.shapes import Line, Shape, Text, bounds, circle, line
from shaftopt.solving.shop import Workpiece
from shaftopt.solving.shop.workpiece import middle

_LETTERS = "ABCDEFGHJKLMNPRTUVWY"
_SMALLEST, _LARGEST = 19.0, 70.0  # diameters on paper
_HATCH = 2.0


def section_letter(index: int) -> str:
    return _LETTERS[index % len(_LETTERS)] * (1 + index // len(_LETTERS))


def section(part: Workpiece, index: int, main_scale: float) -> list[Shape]:
    """About its centre. It has the scale of the side view, unless that is too small or too large."""
    keyseat, letter = part.keyseats[index], section_letter(index)
    size, scales = 2 * part.radius_at(middle(keyseat)), SCALES[part.units]
    suited = [one for one in scales if _SMALLEST <= one * size <= _LARGEST] or [scales[0]]
    scale = min(suited, key=lambda one: abs(math.log(one / main_scale)))
    view, radius, bore = View(part, scale), scale * size / 2, scale * part.bore_radius_at(middle(keyseat))
    floor = scale * complex(keyseat.floor, keyseat.width / 2)
    rim = complex(math.sqrt(radius**2 - floor.imag**2), floor.imag)
    sweeps = math.tau - 2 * cmath.phase(rim), 0, 0, 0
    cut = [Line((rim, rim.conjugate(), floor.conjugate(), floor), "EDGES", sweeps, is_closed=True)]
    cut += [circle("EDGES", 0, bore)] if bore else []
    reach, fit, deeper = radius + 2, keyseat.width_fit, part.figure(keyseat.depth_tolerance)
    shapes: list[Shape] = [*cut, *_hatched(cut), line("CENTRE", -reach, reach), line("CENTRE", -1j * reach, 1j * reach)]
    width = f"<> {fit.name}" if fit.name else f"<> +{part.figure(fit.upper)}/0"
    shapes.append(view.lone((rim, rim.conjugate()), reach + 3 + RISE + NORMAL / 2, width, across=True))
    if keyseat.is_gauged_across:
        shapes.append(view.lone((complex(-radius), floor), reach + 4, f"<> 0/−{deeper}", across=False))
    else:
        shapes.append(view.lone((complex(radius), floor), reach + 4, f"<> +{deeper}/0", across=False))
    box, title = bounds(shapes), f"{letter}–{letter}" + (f" ({ratio(scale)})" if scale != main_scale else "")
    shapes.append(Text(title, 1j * (box.top + 5), LARGE, "center"))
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
