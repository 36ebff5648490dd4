"""Grooves, cross holes and splines. A study has each at a station, and the part needs a place for its whole length."""

import math

from shaftopt.inputs import InputError
from shaftopt.solving.shop.chains import Chain
from shaftopt.solving.shop.corners import plain_span
from shaftopt.solving.shop.workpiece import INCH, SAME, Groove, Hole, Spline, Step, Workpiece
from shaftopt.study.rotating.fatigue.notches import cross_hole, groove, spline
from shaftopt.study.rotating.fatigue.notches.notch import RADIUS

CLEAR = 0.45  # between a feature and an edge beside it
_OFF_FILLET = 0.05
_RING_WIDTHS = ((17, 1.1), (26, 1.3), (35, 1.6), (48, 1.85), (63, 2.15), (82, 2.65), (100, 3.15), (math.inf, 4.15))


def free_spans(part: Workpiece, step: Step, avoided: tuple[float, ...] = ()) -> list[tuple[float, float]]:
    """Where on a step a feature may lie."""
    start, end = plain_span(part, step)
    start, end = max(start + _OFF_FILLET, step.start + CLEAR), min(end - _OFF_FILLET, step.end - CLEAR)
    spans = []
    for low, high in sorted([*((one.start, one.end) for one in part.features), *((x, x) for x in avoided)]):
        spans.append((start, min(low - CLEAR, end)))
        start = max(start, high + CLEAR)
    spans.append((start, end))
    return [(low, high) for low, high in spans if high > low]


def _nearest_start(spans: list[tuple[float, float]], x: float, length: float) -> float | None:
    """Of a length that is to be centred on x."""
    starts = [min(max(x - length / 2, low), high - length) for low, high in spans if high - low >= length - 1e-6]
    return min(starts, key=lambda start: abs(start + length / 2 - x), default=None)


def require_wall(part: Workpiece, start: float, end: float, radius: float, what: str) -> None:
    """`radius` is the least to which a feature cuts."""
    for bore in part.bores:
        low, high = max(bore.start, start), min(bore.end, end)
        if low <= high and max(bore.radius_at(low), bore.radius_at(high)) > radius - SAME:
            raise InputError("drawing", f"the {what} would cut into the bore. Thicken the wall, or move it.")


def _place(chain: Chain, step: Step, station: str, length: float, what: str, margin: float) -> float:
    """Its start. It keeps a margin from an end of the shaft, where it can."""
    part, x = chain.part, chain.x[station]
    spans = free_spans(part, step, tuple(bore.end for bore in part.bores[:-1] if what == "cross hole"))
    inner = [(max(low, margin), min(high, part.length - margin)) for low, high in spans]
    start = next((one for some in (inner, spans) if (one := _nearest_start(some, x, length)) is not None), None)
    if start is None:
        raise InputError("drawing", f"the {what} at {station} has no room on its step. Lengthen the step.")
    if (moved := abs(start + length / 2 - x)) > SAME:
        part.note(
            f"The {what} is {part.amount(moved)} from station {station}, where the study checks it, so as to have room."
        )
    return start


def _tidy(part: Workpiece, step: Step, start: float, length: float) -> float:
    """In round figures from the start of its step, if there is room."""
    grid = 0.005 * INCH if part.units == "US" else 0.1
    tidy = step.start + round((start - step.start) / grid) * grid
    return tidy if any(low <= tidy <= high - length for low, high in free_spans(part, step)) else start


def add_holes(chain: Chain) -> None:
    for table, station in chain.notches("cross_hole"):
        step, size = chain.step_under(station, table), chain.size(cross_hole.CrossHole.diameter.of(table))
        start = _place(chain, step, station, size, "cross hole", 1.5 * size)
        chain.part.holes.append(Hole(start, start + size))


def add_grooves(chain: Chain) -> None:
    part = chain.part
    for table, station in chain.notches("groove"):
        if "depth" not in table:
            part.warnings.append(f"The groove at {station} has no depth in the study, and is not drawn.")
            continue
        step, depth = chain.step_under(station, table), chain.size(groove.Groove.depth.of(table))
        diameter = 2 * step.radius_at(chain.x[station])
        radius = chain.size(RADIUS.of(table)) if "radius" in table else 0.0
        has_width = "width" in table and groove.Groove.width.of(table) in chain.design.model
        if has_width:
            width = chain.size(groove.Groove.width.of(table))
        elif radius:
            width = 2 * math.sqrt(radius**2 - max(radius - depth, 0) ** 2)
            part.note("A groove with a radius and no width is a round one.")
        else:
            width = max(next(width for up_to, width in _RING_WIDTHS if diameter <= up_to), 1.4 * depth)
            part.note("A groove of no stated width has that of DIN 471, or 1.4 times its depth. Check it for the ring.")
        start = _place(chain, step, station, width, "groove", 3 * depth)
        start = start if radius and not has_width else _tidy(part, step, start, width)
        root = 2 * min(step.radius_at(start), step.radius_at(start + width)) - 2 * depth
        require_wall(part, start, start + width, root / 2, f"groove at {station}")
        part.grooves.append(Groove(start, start + width, root, radius, is_round=bool(radius) and not has_width))


def add_splines(chain: Chain) -> None:
    """A hub slides on from an end, so the teeth run out to one that is near."""
    part, kind = chain.part, spline.Spline
    for table, station in chain.notches("spline"):
        step = chain.step_under(station, table)
        module, length, root, tip = (
            chain.size(one.of(table)) for one in (kind.module, kind.length, kind.root_diameter, kind.tip_diameter)
        )
        if length > step.length + SAME:
            raise InputError("drawing", f"the spline at {station} is longer than its step. Lengthen the step.")
        start = max(min(chain.x[station] - length / 2, step.end - length), step.start)
        teeth, pitch = round(chain.design.value(kind.teeth.of(table))), f"module {module:.4g}"
        pitch = f"diametral pitch {25.4 / module:.4g}" if part.units == "US" else pitch
        part.splines.append(Spline(start, min(start + length, step.end), root, f"Spline, {teeth} teeth"))
        part.note(
            f"The spline at {station} has {teeth} involute teeth of 30°, {pitch}, tips of Ø{part.figure(tip)} and a "
            f"flat root of Ø{part.figure(root)}. Its length is that of full teeth; its fit is to suit the hub."
        )
