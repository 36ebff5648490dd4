"""Lays a part out on the smallest standard sheet that shows it clearly, at the largest standard scale that fits."""

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from shaftopt.inputs import InputError
from shaftopt.report.drawing.sheet import tables
from shaftopt.report.drawing.sheet.dimensions import View
from shaftopt.report.drawing.sheet.paper import PAPERS, SCALES, Paper, ratio
from shaftopt.report.drawing.sheet.sections import sections
from shaftopt.report.drawing.sheet.shapes import Shape, bounds, moved, rectangle
from shaftopt.report.drawing.sheet.side_view import side_view
from shaftopt.solving.shop import Workpiece

_MARGIN, _FILING = 10.0, 20.0  # round the frame, and on its left
_GAP, _LEAST_GAP, _AMPLE_GAP = 5.0, 3.0, 10.0
_WIDEST_NOTES = 230.0
_THICKEST = 70.0  # on paper: no part is enlarged beyond it
_CLEAR = 30.0, 14.0  # on the smallest paper and on others: a thinner part with any detail is worth a larger sheet


class Sheet(NamedTuple):
    part: Workpiece
    paper: Paper
    scale: float
    origin: complex  # the left end of the part's axis
    shapes: list[Shape]


def sheets_of(parts: Sequence[Workpiece]) -> list[Sheet]:
    return [_sheet(part, f"{number} of {len(parts)}") for number, part in enumerate(parts, 1)]


def _sheet(part: Workpiece, number: str) -> Sheet:
    view = cache(lambda scale: side_view(View(part, scale)))
    scales = [scale for scale in SCALES[part.units] if scale <= 1 or scale * part.diameter <= _THICKEST]
    is_plain = len(part.steps) == 1 and not part.features
    usual = sum(step.diameter * step.length for step in part.steps) / part.length
    found: list[Sheet] = []
    for index, paper in enumerate(PAPERS[part.units]):
        if found and index > 2:
            break
        fitting = [one for one in scales if one * part.length < paper.width and one * part.diameter < paper.height]
        lay_out = partial(_laid_out, part, paper, number)
        if sheet := next((sheet for scale in fitting[:3] if (sheet := lay_out(scale, view(scale)))), None):
            if is_plain or sheet.scale * usual >= _CLEAR[index > 0] or (index and sheet.scale >= 1):
                return sheet
            found.append(sheet)
    if not found:
        raise InputError("drawing", "the shaft has too many steps and notes for the largest sheet. Ask for .step.")
    return max(found, key=lambda sheet: sheet.scale)


def _laid_out(part: Workpiece, paper: Paper, number: str, scale: float, view: list[Shape]) -> Sheet | None:
    """From the top: the side view, the sections, and the notes beside the tables. None where they do not fit."""
    low, high = complex(_FILING, _MARGIN), complex(paper.width - _MARGIN, paper.height - _MARGIN)
    left, right, corner = low.real + _GAP, high.real - _GAP, complex(high.real - tables.WIDTH, low.imag)
    if (box := bounds(view)).width > right - left:
        return None
    block = moved(tables.title_block(part, ratio(scale), paper.name, number), corner)
    block += moved(tables.fits_table(part), complex(corner.real, bounds(block).top))
    notes = moved(tables.notes(part, min(corner.real - _GAP - left, _WIDEST_NOTES)), complex(left, low.imag + 1))
    cuts = sections(part, scale)
    text_top, options = bounds([*notes, *block]).top, []
    # The sections lie above all the text, or else above the notes or the tables alone.
    for start, end, floor in (
        (left, right, text_top),
        (left, corner.real - _GAP, bounds(notes).top),
        (corner.real, right, bounds(block).top),
    ):
        rows = _rows(cuts, end - start)
        boxes = [bounds(row) for row in rows]
        gap = (high.imag - floor - box.height - sum(one.height for one in boxes)) / (len(rows) + 2)
        if all(one.width <= end - start for one in boxes):
            options.append((min(gap, (high.imag - text_top - box.height) / 2), (start + end) / 2, rows))
    gap, centre, rows = max(options, key=lambda option: min(option[0], _AMPLE_GAP), default=(0, 0, []))
    if gap < _LEAST_GAP:
        return None
    origin = complex((left + right - box.left - box.right) / 2, high.imag - gap - box.top)
    shapes, y = [rectangle("FRAME", low, high), *block, *notes, *moved(view, origin)], origin.imag + box.bottom
    for row in rows:
        one = bounds(row)
        shapes += moved(row, complex(centre - (one.left + one.right) / 2, y - gap - one.top))
        y -= gap + one.height
    return Sheet(part, paper, scale, origin, shapes)


def _rows(cuts: list[list[Shape]], width: float) -> list[list[Shape]]:
    """Side by side with their centres level, in as many rows as they need."""
    rows: list[list[Shape]] = []
    x = width
    for shapes in cuts:
        box = bounds(shapes)
        if x + box.width > width:
            x, rows = 0, [*rows, []]
        rows[-1] += moved(shapes, x - box.left)
        x += box.width + 4 * _GAP
    return rows
