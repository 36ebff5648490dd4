"""The title block, the table of fits and the notes. Each rises from its lower left corner."""

from itertools import accumulate

from shaftopt.inputs.quantities.kinds import MASS
from shaftopt.report.drawing.sheet.lettering import LARGE, NORMAL, PITCH, SMALL, width_of, wrapped
from shaftopt.report.drawing.sheet.shapes import Shape, Text, line, rectangle
from shaftopt.report.figures import figure
from shaftopt.solving.shop import Workpiece
from shaftopt.solving.shop.workpiece import Fit
from shaftopt.study.language.title_fields import CAPTIONS
from shaftopt.version import __version__

WIDTH = 150.0
_LONGEST_TOLERANCED = 4000  # in ISO 2768
_CAPTION, _PAD = 1.6, 1.5
_CELL, _ROW = 9.0, 5.0  # heights in the title block and in the table


def title_block(part: Workpiece, scale: str, paper: str, sheet: str) -> list[Shape]:
    unit = MASS.shown_in(part.units)
    mass = f"{figure(part.mass / unit.factor, digits=3)} {unit.label}" if part.mass else ""
    units = "inches" if part.units == "US" else "mm"
    given = {key: (CAPTIONS[key], text) for key, text in part.title_fields._asdict().items()}
    rows = [
        [
            (*given["author"], 44),
            (*given["checker"], 44),
            ("Date", "", 28),
            ("Drawn with", f"shaftopt {__version__}", 34),
        ],
        [
            ("Scale", scale, 22),
            ("Dimensions", units, 22),
            ("General tolerances", "ISO 2768-m", 34),
            ("Mass as studied", mass, 28),
        ],
        [(*given["project"], 78), (*given["number"], 50), (*given["revision"], 22)],
        [("Material", part.material, 150)],
        [("Title", part.name, 150)],
    ]
    rows[1] += [("Size", paper, 22), ("Sheet", sheet, 22)]
    shapes, y = list[Shape](), 0.0
    for row in rows:
        x, cells, top = 0.0, [], y + _CELL
        for caption, text, width in row:
            size, room = LARGE if caption == "Title" else NORMAL, width - 2 * _PAD
            size = next((one for one in (size, NORMAL) if width_of(text, one) <= room), SMALL)
            cells.append((caption, lines := wrapped(text, size, room), size, width))
            top = max(top, y + _CELL + (len(lines) - 1) * PITCH * size + 2 * (size == LARGE))
        for caption, lines, size, width in cells:
            for number, one in enumerate(reversed(lines)):
                shapes.append(Text(one, complex(x + _PAD, y + 0.78 * size + 0.6 + number * PITCH * size), size))
            shapes += [Text(caption, complex(x + _PAD, top - 1.9), _CAPTION)]
            shapes += [line("TABLES", complex(x, y), complex(x, top))] if x else []
            x += width
        shapes.append(line("TABLES", 1j * top, WIDTH + 1j * top))
        y = top
    return [*shapes[:-1], rectangle("FRAME", 0, complex(WIDTH, y))]


def fits_table(part: Workpiece) -> list[Shape]:
    """The limits of each size that has a class, from left to right."""
    is_us, rows = part.units == "US", []
    for step in part.steps:
        if step.fit:
            size = [f"Ø{part.figure(step.diameter)} {step.fit.name}", _limits(part, step.diameter, step.fit)]
            if seat := step.seat:
                what = "; ".join(f"{name}: {what}" for name, what in zip(seat.names, seat.carries, strict=True))
                rows.append((what, *size, part.finish(seat.roughness), part.figure(seat.run_out)))
            else:
                rows.append(("beside a seat", *size, "", ""))
    for keyseat in part.keyseats:
        if (fit := keyseat.width_fit).name:
            size = [f"{part.figure(keyseat.width)} {fit.name}", _limits(part, keyseat.width, fit)]
            rows.append((f"{keyseat.name}: keyseat", *size, "", ""))
    if not rows:
        return []
    rows = [("Seat", "Size", "Limits", "Ra, µin" if is_us else "Ra, µm", "Run-out"), *dict.fromkeys(rows)]
    widths = [max(width_of(row[column], SMALL) for row in rows) + 2 * _PAD for column in range(1, 5)]
    edges = list(accumulate([WIDTH - sum(widths), *widths], initial=0.0))
    shapes, y = list[Shape](), 0.0
    for row in reversed(rows):
        lines = wrapped(row[0], SMALL, edges[1] - 2 * _PAD)
        for number, text in enumerate(reversed(lines)):
            shapes.append(Text(text, complex(_PAD, y + _ROW / 2 + number * PITCH * SMALL)))
        y += _ROW + (len(lines) - 1) * PITCH * SMALL
        cells = zip(edges[1:], row[1:], strict=False)
        shapes += [Text(text, complex(x + _PAD, y - _ROW / 2)) for x, text in cells if text]
        shapes.append(line("TABLES", 1j * y, WIDTH + 1j * y))
    return [*shapes, *(line("TABLES", complex(x), complex(x, y)) for x in edges[:-1])]


def _limits(part: Workpiece, size: float, fit: Fit) -> str:
    places = 4 if part.units == "US" or round(fit.upper * 2000) % 2 else 3
    return " to ".join(f"{(size + deviation) / part.unit:.{places}f}" for deviation in (fit.lower, fit.upper))


def notes(part: Workpiece, width: float) -> list[Shape]:
    """Warnings come first, and larger."""
    edges = "Break sharp edges by " + ("0.005 to 0.015." if part.units == "US" else "0.1 to 0.3.")
    texts = [*part.notes, edges + " A fillet may be a tenth smaller than shown, and no larger." * bool(part.fillets)]
    if part.length > _LONGEST_TOLERANCED:
        texts.append(f"A length over {'157 in is ±0.12 in' if part.units == 'US' else '4000 mm is ±3 mm'}.")
    if any(step.seat for step in part.steps):
        bearings = sum(what.startswith("bearing") for step in part.steps if step.seat for what in step.seat.carries)
        texts.append(f"Run-out is radial, about the axis of the {'bearing seats' if bearings > 1 else 'shaft'}.")
    texts.append("The study checks nominal sizes. This drawing adds the tolerances, and any fit or chamfer.")
    shapes, y = list[Shape](), 0.0
    entries = [(f"{number}.", text, SMALL) for number, text in enumerate(texts, 1)]
    for mark, text, size in reversed(
        [*(("", f"WARNING: {text}", 2.6) for text in (*part.cautions, *part.warnings)), *entries]
    ):
        indent = 6.0 * bool(mark)
        y += 2.0 * (not mark)
        for one in reversed(wrapped(text, size, width - indent)):
            y += PITCH * size
            shapes.append(Text(one, complex(indent, y), size))
        shapes += [Text(mark, 1j * y)] if mark else []
    return shapes[::-1]
