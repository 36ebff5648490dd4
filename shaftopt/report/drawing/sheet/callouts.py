"""All that is written above the side view: diameters, radii, chamfers, holes, splines and the letters of sections.

Each rises from its place to one row, where they are moved apart in their order, so no leader crosses a text.
"""

from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from shaftopt.report.drawing.sheet.dimensions import CLEAR, LAYER, RISE, View
from shaftopt.report.drawing.sheet.lettering import LARGE, NORMAL, SMALL, fitted, width_of
from shaftopt.report.drawing.sheet.sections import section_letter
from shaftopt.report.drawing.sheet.shapes import Dimension, Line, Shape, Text, arrow, line
from shaftopt.solving.shop.workpiece import Step, middle

_LONGEST_NAME = 26.0
_OUTSIDE = 7.0  # from an end of the shaft to a dimension beyond it


class Callout(NamedTuple):
    x: float  # where it rises
    left: float  # the room that it takes on each side
    right: float
    draw: Callable[[complex, complex], list[Shape]]  # given the two ends of its leader's slanting part
    weight: float = 1.0  # how firmly it keeps its place


def callouts(view: View) -> list[Shape]:
    found = [*_sections(view), *_corners(view), *_features(view)]
    for steps, word, beyond in ((view.part.steps, "", 2), (view.part.bores, " bore", 1)):
        for index in range(len(steps)):
            found += _diameters(view, steps, index, word, beyond * _OUTSIDE, [one.x for one in found])
    found.sort(key=lambda one: one.x)
    places, top = _spread(found), view.scale * view.part.diameter / 2 + 5
    row = top + min(1 + 0.5 * max(abs(x - one.x) for x, one in zip(places, found, strict=True)), 20)
    return [
        shape for x, one in zip(places, found, strict=True) for shape in one.draw(complex(one.x, top), complex(x, row))
    ]


def _spread(found: list[Callout]) -> list[float]:
    """The places nearest to those wanted that keep their order and their room: pooling of adjacent violators."""
    offsets = list(accumulate((a.right + b.left + CLEAR for a, b in pairwise(found)), initial=0.0))
    pools: list[tuple[float, float, int]] = []  # the mean, the weight and the count
    for one, offset in zip(found, offsets, strict=True):
        mean, weight, count = one.x - offset, one.weight, 1
        while pools and pools[-1][0] > mean:
            other, its_weight, its_count = pools.pop()
            mean = (mean * weight + other * its_weight) / (weight + its_weight)
            weight, count = weight + its_weight, count + its_count
        pools.append((mean, weight, count))
    means = [mean for mean, _, count in pools for _ in range(count)]
    return [mean + offset for mean, offset in zip(means, offsets, strict=True)]


def _diameters(
    view: View, steps: list[Step], index: int, word: str, beyond: float, taken: list[float]
) -> list[Callout]:
    step, scale, length = steps[index], view.scale, view.part.length
    wording = f"Ø<>{word}" + (f" {step.fit.name}" if step.fit else "")
    name = ", ".join(step.seat.names) if step.seat else ""
    if not step.diameter and not step.end_diameter:
        return []
    if not step.is_tapered and not (word and (step.start == 0 or step.end == length)):
        x = _free_place(view, step, taken)
        return [_across(view, x, x, step.diameter, wording, name)]
    inset = min(4.0, scale * step.length / 3)
    before, after = steps[index - 1] if index else None, steps[index + 1] if index + 1 < len(steps) else None
    ends = []
    if step.start == 0 or (step.is_tapered and before and before.end_diameter != step.diameter):
        ends.append((step.start, inset if before else -beyond, step.diameter))
    is_given_next = after and not after.is_tapered and after.diameter == step.end_diameter
    if not is_given_next if step.is_tapered else not ends:
        ends.append((step.end, -inset if after else beyond, step.end_diameter))
    return [_across(view, scale * x, scale * x + offset, diameter, wording) for x, offset, diameter in ends]


def _free_place(view: View, step: Step, taken: list[float]) -> float:
    """The middle of the widest gap between other lines, and off a keyseat if there is room."""
    part, start, end = view.part, view.scale * step.start, view.scale * step.end
    cuts = [(view.scale * one.start, view.scale * one.end) for one in part.cuts]
    marks = [*taken, *(view.scale * x for one in part.features for x in (one.start, one.end))]
    marks += [view.scale * one.end for one in part.steps]
    marks = [start, *sorted(x for x in marks if start < x < end), end]

    def merit(gap: tuple[float, float]) -> float:
        is_cut = any(low < sum(gap) / 2 < high for low, high in cuts)
        return min(gap[1] - gap[0], 6) - 1e-3 if is_cut else gap[1] - gap[0]

    return sum(max(pairwise(marks), key=merit)) / 2


def _across(view: View, at: float, x: float, diameter: float, wording: str, name: str = "") -> Callout:
    """The diameter at one place, with its dimension line at x."""
    radius, name = view.scale * diameter / 2, fitted(name, SMALL, _LONGEST_NAME)
    width = width_of(view.worded(wording, 2 * radius), NORMAL)

    def draw(bend: complex, foot: complex) -> list[Shape]:
        leader = line(LAYER, complex(x, radius), bend, foot, foot + 1j * (width + 1.5))
        figure = view.figure(wording, 2 * radius, foot + complex(-RISE, 1 + width / 2), True)
        dimension = view.linear((complex(at, -radius), complex(at, radius)), x, wording, [leader, figure], True)
        return [dimension, *([Text(name, foot + complex(0.65 * SMALL + 0.7, 1), is_upright=True)] if name else [])]

    return Callout(x, RISE + 0.65 * NORMAL, 1.43 * SMALL + 0.7 if name else 0.3, draw)


def _pointer(
    tip: complex, knee: complex, text: str, finish: Callable[[tuple[Line | Text, ...]], list[Shape]] = list
) -> Callout:
    """A leader with an arrow, and its text on a shelf that points away from the tip."""
    width, side = width_of(text, NORMAL) + 1, 1 if knee.real >= tip.real else -1

    def draw(bend: complex, foot: complex) -> list[Shape]:
        near, far = sorted((foot, foot + side * width), key=lambda end: abs(end.real - bend.real))
        leader = line(LAYER, tip, knee, bend, near, far)
        figure = Text(text, (near + far) / 2 + 1j * RISE, NORMAL, "center", layer=LAYER)
        return finish((leader, arrow(tip, tip - knee), figure))

    return Callout(knee.real, 0.5 + width * (side < 0), 0.5 + width * (side > 0), draw)


def _round(
    view: View, kind: Literal["radius", "diameter"], ends: tuple[complex, complex], knee: complex, wording: str
) -> Callout:
    """Its arrow is at the second end."""
    text = view.worded(wording, abs(ends[1] - ends[0]))
    return _pointer(ends[1], knee, text, lambda shapes: [Dimension(kind, ends, ends[1], wording, view.scale, shapes)])


def _corners(view: View) -> Iterator[Callout]:
    part, scale = view.part, view.scale
    for fillet in part.fillets:
        inwards = fillet.centre - (fillet.foot + fillet.head) / 2
        tip = scale * (fillet.centre - fillet.radius * inwards / abs(inwards))
        room = min(scale * step.length for step in part.steps if step.start <= fillet.foot.real <= step.end)
        knee = tip + complex(min(3.2, room / 4) * (1 if inwards.real > 0 else -1), 3.2)
        yield _round(view, "radius", (scale * fillet.centre, tip), knee, "R<>")
    for size, x, side in zip(part.chamfers, (0, part.length), (-1, 1), strict=True):
        if size:
            tip = scale * complex(x - side * size / 2, part.radius_at(x) - size / 2)
            yield _pointer(tip, tip + complex(3.2 * side, 3.2), f"{part.figure(size)} × 45°")


def _features(view: View) -> Iterator[Callout]:
    part, scale = view.part, view.scale
    for groove in part.grooves:
        x = scale * middle(groove)
        yield _across(view, x, x, groove.root, "Ø<>")
        if groove.radius:
            tip = scale * complex(max(groove.end - groove.radius, middle(groove)), groove.root / 2)
            knee = complex(tip.real + 2, scale * part.radius_at(groove.end) + 3.2)
            yield _round(view, "radius", (tip + 1j * scale * groove.radius, tip), knee, "R<>")
    for hole in part.holes:
        centre, way = scale * middle(hole), complex(0.6, 0.8)
        spoke = way * scale * (hole.end - hole.start) / 2
        yield _round(view, "diameter", (centre - spoke, centre + spoke), centre + spoke + 4 * way, "Ø<> through")
    for spline in part.splines:
        tip = scale * complex(middle(spline), part.radius_at(middle(spline)))
        yield _pointer(tip, tip + complex(1.5, 4), spline.label)


def _sections(view: View) -> Iterator[Callout]:
    for index, keyseat in enumerate(view.part.keyseats):
        x, letter = view.scale * middle(keyseat), section_letter(index)

        def draw(bend: complex, foot: complex, letter: str = letter) -> list[Shape]:
            plane = line("CENTRE", bend.conjugate() + 3j, bend, foot)
            return [plane, *cutting_mark(foot, 1, letter)]

        yield Callout(x, 0.5, mark_width(letter), draw, weight=1000)


def mark_width(letter: str) -> float:
    return 1.2 + max(width_of(letter, LARGE), 5.3)


def cutting_mark(foot: complex, way: int, letter: str) -> list[Shape]:
    """The thick end of a cutting plane, upwards or downwards, with its arrow and its letter."""
    tail = foot + 1.5j * way
    shapes: list[Shape] = [line("EDGES", foot, foot + 5j * way)]
    sight: list[Shape] = [
        line(LAYER, tail, tail + 6),
        arrow(tail + 6, 1),
        Text(letter, tail + complex(1.2, 4.2 * way), LARGE),
    ]
    return [*shapes, *sight] if letter else shapes
