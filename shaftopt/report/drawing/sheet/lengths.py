"""All that is written beneath the side view: the places of features, the chain of steps, and the whole length."""

from itertools import pairwise
from typing import NamedTuple

from shaftopt.report.drawing.sheet.callouts import cutting_mark, mark_width
from shaftopt.report.drawing.sheet.dimensions import CLEAR, LAYER, RISE, View
from shaftopt.report.drawing.sheet.lettering import NORMAL, width_of
from shaftopt.report.drawing.sheet.sections import section_letter
from shaftopt.report.drawing.sheet.shapes import Line, Shape, Text, line
from shaftopt.solving.shop import Workpiece
from shaftopt.solving.shop.workpiece import SAME, middle, step_at

_ROW = 8.0  # from one dimension line to the next
_DROP = 6.0  # from a dimension line to a figure that has no room on it


class Span(NamedTuple):
    """Its ends are the points of the part that it measures."""

    start: complex
    end: complex
    wording: str = "<>"


def lengths(view: View) -> list[Shape]:
    part, scale = view.part, view.scale
    rows = [*_packed(_of_features(part)), *_packed(_of_bores(part)), *_of_steps(part)]
    rows = [[Span(scale * span.start, scale * span.end, span.wording) for span in row] for row in rows]
    level, shapes = -scale * part.diameter / 2 - 2, list[Shape]()
    for index, keyseat in enumerate(part.keyseats):
        x, letter = scale * middle(keyseat), section_letter(index)
        has_room = _is_free(x, x + mark_width(letter), _extension_lines(rows))
        shapes += cutting_mark(complex(x, level), -1, letter if has_room else "")
    level -= 8 * bool(part.keyseats)
    for index, row in enumerate(rows):
        level -= _ROW
        labels, has_dropped = _labels(
            view, row, level, _extension_lines(rows[index:]), _extension_lines(rows[index + 1 :])
        )
        shapes += [view.linear(span[:2], level, span.wording, labels[span], False) for span in row]
        level -= (_DROP + 2.5) * has_dropped
    return shapes


def _edge(part: Workpiece, x: float) -> complex:
    """The lowest point of the outline there."""
    radius = max(step.radius_at(x) for step in part.steps if step.start - SAME <= x <= step.end + SAME)
    return complex(x, -radius + (part.chamfers[x > 0] if x in (0, part.length) else 0))


def _of_steps(part: Workpiece) -> list[list[Span]]:
    """The longest step that is no seat takes up the tolerances, so its length is only for reference."""
    whole = [Span(_edge(part, 0), _edge(part, part.length))]
    free = max(part.steps, key=lambda step: (step.seat is None, step.length))
    chain = [Span(_edge(part, one.start), _edge(part, one.end), "(<>)" if one is free else "<>") for one in part.steps]
    return [chain, whole] if len(chain) > 1 else [whole]


def _of_features(part: Workpiece) -> list[Span]:
    """Each is placed from the nearer end of its step."""
    ends = [one[:2] for one in part.grooves if not one.is_round] + [one[:2] for one in part.splines]
    features = [(complex(one.start), complex(one.end)) for one in part.keyseats]
    features += [(_edge(part, start), _edge(part, end)) for start, end in ends]
    features += [(complex(middle(one), -one.root / 2),) * 2 for one in part.grooves if one.is_round]
    features += [(complex(middle(one), (one.start - one.end) / 2),) * 2 for one in part.holes]
    faces = [0, part.length, *(fillet.head.real for fillet in part.fillets)]
    faces += [x for step in part.steps if step.is_tapered for x in (step.start, step.end)]
    steps, spans = [(step.start, step.end) for step in part.steps], []
    for start, end in features:
        before, after = max(x for x in faces if x <= start.real + SAME), min(x for x in faces if x >= end.real - SAME)
        is_left = start.real - before <= after - end.real + SAME
        spans += [Span(_edge(part, before), start) if is_left else Span(end, _edge(part, after)), Span(start, end)]
    return [
        span
        for span in spans
        if span.end.real - span.start.real > SAME
        and all(abs(span.start.real - start) + abs(span.end.real - end) > SAME for start, end in steps)
    ]


def _of_bores(part: Workpiece) -> list[Span]:
    """The depth of each step in the bore, from the end that it is bored from."""
    spans = []
    for before, after in pairwise(part.bores):
        x, corner = before.end, complex(before.end, -max(before.end_diameter, after.diameter) / 2)
        is_left = before.end_diameter > after.diameter if before.end_diameter != after.diameter else 2 * x < part.length
        if step_at(part.steps, x).start != x or not (before.is_tapered or after.is_tapered):
            spans.append(Span(_edge(part, 0), corner) if is_left else Span(corner, _edge(part, part.length)))
    return [span._replace(wording="<> deep") for span in spans]


def _packed(spans: list[Span]) -> list[list[Span]]:
    """The shortest lie nearest to the part."""
    rows: list[list[Span]] = []
    for span in sorted(spans, key=lambda span: span.end.real - span.start.real):
        for row in rows:
            if all(min(one.end.real, span.end.real) - max(one.start.real, span.start.real) < SAME for one in row):
                row.append(span)
                break
        else:
            rows.append([span])
    return rows


def _extension_lines(rows: list[list[Span]]) -> list[tuple[float, float]]:
    return [(end.real, end.real) for row in rows for span in row for end in span[:2]]


def _is_free(low: float, high: float, taken: list[tuple[float, float]]) -> bool:
    return all(high + CLEAR <= start + 1e-9 or end <= low - CLEAR + 1e-9 for start, end in taken)


def _nearest_free(x: float, width: float, taken: list[tuple[float, float]]) -> float:
    """The middle of a text."""
    reach = width / 2 + CLEAR
    places = [x, *(start - reach for start, _ in taken), *(end + reach for _, end in taken)]
    return min(
        (one for one in places if _is_free(one - width / 2, one + width / 2, taken)), key=lambda one: abs(one - x)
    )


def _labels(
    view: View, row: list[Span], level: float, above: list[tuple[float, float]], below: list[tuple[float, float]]
) -> tuple[dict[Span, list[Line | Text]], bool]:
    """Each figure stands on its line, or just beyond a free end of it, or else beneath it on a leader."""
    labels, has_dropped = dict[Span, list[Line | Text]](), False
    for span in sorted(row, key=lambda span: span.start.real):
        start, end = span.start.real, span.end.real
        width, centre = width_of(view.worded(span.wording, end - start), NORMAL), (start + end) / 2
        x, y, leader = _nearest_free(centre, width, above), level + RISE, list[Line]()
        if not start < x < end:
            others = [(one.start.real, one.end.real) for one in row if one is not span]
            beside = [(start - 1.5 - width / 2, start), (end + 1.5 + width / 2, end)]
            beside = [one for one in beside if _is_free(one[0] - width / 2, one[0] + width / 2, [*above, *others])]
            if beside:
                x, edge = beside[0]
                leader = [line(LAYER, complex(edge, level), complex(2 * x - edge, level))]
            else:
                x, y, has_dropped = _nearest_free(centre, width, below), level - _DROP, True
                leader = [line(LAYER, complex(centre, level), complex(x, y + 0.65 * NORMAL + 0.4))]
        (above if y > level else below).append((x - width / 2 - CLEAR, x + width / 2 + CLEAR))
        labels[span] = [*leader, view.figure(span.wording, end - start, complex(x, y))]
    return labels, has_dropped
