"""Lays a part out on the smallest standard sheet that shows it clearly, at the largest standard scale that fits."""

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from shaftopt.inputs import InputError
from shaftopt.report.drawing import tables
from shaftopt.report.drawing.dimensions import View
from shaftopt.report.drawing.paper import PAPERS, SCALES, Paper, ratio
from shaftopt.report.drawing.sections import section
from shaftopt.report.drawing.shapes import Shape, bounds, moved, rectangle
from shaftopt.report.drawing.side_view import side_view
from shaftopt.solving.shop import Workpiece

_MARGIN, _FILING = 10.0, 20.0  # round the frame, and on its left
_GAP = 5.0
_THICKEST = 70.0  # on paper: no part is enlarged beyond it
_CLEAR = 20.0  # on paper: a thinner part with steps or features is worth a larger sheet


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
    is_plain = len(part.steps) == 1 and not (part.keyseats or part.grooves or part.holes or part.splines)
    found: list[Sheet] = []
    for index, paper in enumerate(PAPERS[part.units]):
        if found and index > 2:
            break
        fitting = [one for one in scales if one * part.length < paper.width and one * part.diameter < paper.height]
        lay_out = partial(_laid_out, part, paper, number)
        if sheet := next((sheet for scale in fitting[:3] if (sheet := lay_out(scale, view(scale)))), None):
            is_clear = sheet.scale * part.diameter >= _CLEAR and sheet.scale >= min(1, 60 / part.diameter) / (1 + index)
            if is_plain or is_clear:
                return sheet
            found.append(sheet)
    if not found:
        raise InputError("drawing", "the shaft has too many steps and notes for the largest sheet. Ask for .step.")
    return max(found, key=lambda sheet: sheet.scale)


def _laid_out(part: Workpiece, paper: Paper, number: str, scale: float, view: list[Shape]) -> Sheet | None:
    """From the top: the side view, the sections, and the notes beside the tables. None where they do not fit."""
    low, high = complex(_FILING, _MARGIN), complex(paper.width - _MARGIN, paper.height - _MARGIN)
    left, right, box = low.real + _GAP, high.real - _GAP, bounds(view)
    corner = complex(high.real - tables.WIDTH, low.imag)
    shapes = moved(tables.title_block(part, ratio(scale), paper.name, number), corner)
    shapes += moved(tables.fits_table(part), complex(corner.real, bounds(shapes).top))
    shapes += moved(tables.notes(part, min(corner.real - _GAP - left, 230)), complex(left, low.imag + 1))
    blocks = [view, *_rows([section(part, index, scale) for index in range(len(part.keyseats))], right - left)]
    boxes = [box, *map(bounds, blocks[1:])]
    spare = high.imag - bounds(shapes).top - sum(one.height for one in boxes)
    if (gap := spare / (len(blocks) + 1)) < _GAP - 1 or box.width > right - left:
        return None
    y, shifts = high.imag, []
    for block, one in zip(blocks, boxes, strict=True):
        shifts.append(complex((left + right - one.left - one.right) / 2, y - gap - one.top))
        shapes += moved(block, shifts[-1])
        y -= gap + one.height
    return Sheet(part, paper, scale, shifts[0], [rectangle("FRAME", low, high), *shapes])


def _rows(sections: list[list[Shape]], width: float) -> list[list[Shape]]:
    """Side by side with their centres level, in as many rows as they need."""
    rows: list[list[Shape]] = []
    x = width
    for shapes in sections:
        box = bounds(shapes)
        if x + box.width > width:
            x, rows = 0, [*rows, []]
        rows[-1] += moved(shapes, x - box.left)
        x += box.width + 4 * _GAP
    return rows
