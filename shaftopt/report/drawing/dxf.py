"""The sheets as DXF. The part is full size in model space, and its frame and lettering are enlarged to suit.

Each dimension is a DIMENSION that measures the part. Its block holds the sheet's strokes, so it looks as in the PDF.
"""

import io
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Lock
from typing import Any

import ezdxf

from shaftopt.report.drawing.sheet import Sheet
from shaftopt.report.drawing.sheet.dimensions import OVERSHOOT
from shaftopt.report.drawing.sheet.lettering import NORMAL
from shaftopt.report.drawing.sheet.shapes import ARROW, PENS, Dimension, Line, Text

_STYLE = "SHAFTOPT"
_LINETYPES = {"BORE": "DASHED", "CENTRE": "CENTER"}
_MIDDLE = {"left": 4, "center": 5}  # the attachment points of MTEXT
_TEXT_IS_PLACED = 128
_writing = Lock()


def dxf_bytes(sheets: Sequence[Sheet]) -> bytes:
    is_us, content = sheets[0].part.units == "US", io.StringIO()
    with _undated():
        document: Any = ezdxf.new("R2010", units=1 if is_us else 4)
        document.styles.add(_STYLE, font="arial.ttf")
        for layer, pen in PENS.items():
            if pen.dashes:
                dashes = [dash * (-1) ** index for index, dash in enumerate(pen.dashes)]
                document.linetypes.add(_LINETYPES[layer], [sum(pen.dashes), *dashes])
            document.layers.add(layer, linetype=_LINETYPES.get(layer, "Continuous"), lineweight=round(100 * pen.width))
        top = None
        for number, sheet in enumerate(sheets, 1):
            writer = _Writer(document, sheet, number, top)
            writer.write()
            top = writer.point(-10j)[1]
        document.layouts.delete("Layout1")
        document.header["$LWDISPLAY"] = 1
        # ezdxf finds these in a set, whose order changes from run to run.
        for name in sorted(document.entitydb.dxf_types_in_use()):
            document.classes.add_class(name)
        document.write(content)
    return content.getvalue().encode()


@contextmanager
def _undated() -> Iterator[None]:
    """With no time or random number, a design always gives the same file."""
    with _writing:
        former = ezdxf.options.write_fixed_meta_data_for_testing
        ezdxf.options.write_fixed_meta_data_for_testing = True
        try:
            yield
        finally:
            ezdxf.options.write_fixed_meta_data_for_testing = former


def escaped(text: str) -> str:
    """So that MTEXT finds no code in it. An empty group parts the letters of %%c, %<field>% and \\U+0041."""
    text = re.sub(r"[\\{}]", r"\\\g<0>", text).replace("^", "^ ")
    return re.sub(r"%(?=[%<])|\\(?=[UM]\+)", r"\g<0>{}", text)


class _Writer:
    def __init__(self, document: Any, sheet: Sheet, number: int, top: float | None) -> None:
        """The first part has its left end at the origin, and a later sheet hangs from `top`."""
        self.document, self.sheet, self.number = document, sheet, number
        self.size = 1 / (sheet.scale * sheet.part.unit)  # of a millimetre of paper
        self.origin = sheet.origin if top is None else complex(sheet.origin.real, sheet.paper.height - top / self.size)

    def point(self, on_paper: complex) -> tuple[float, float]:
        point = (on_paper - self.origin) * self.size
        return round(point.real, 9) + 0.0, round(point.imag, 9) + 0.0

    def write(self) -> None:
        self._add_dimension_style()
        space = self.document.modelspace()
        for shape in self.sheet.shapes:
            if isinstance(shape, Dimension):
                self._add_dimension(space, shape)
            else:
                self._add(space, shape)
        self._add_page()

    def _add(self, space: Any, shape: Line | Text) -> None:
        look: dict[str, Any] = {"layer": shape.layer}
        if isinstance(shape, Text):
            look |= {"style": _STYLE, "char_height": shape.height * self.size, "rotation": 90 * shape.is_upright}
            look |= {"insert": self.point(shape.at), "attachment_point": _MIDDLE[shape.align]}
            space.add_mtext(escaped(shape.text), look)
            return
        points = [self.point(point) for point in shape.points]
        look |= {"ltscale": self.size} if PENS[shape.layer].dashes else {}
        if shape.is_filled and len(points) == 3:
            space.add_solid(points, look)
        elif shape.is_filled:
            space.add_hatch(256, look).paths.add_polyline_path(points)
        elif shape.sweeps == (math.pi, math.pi):
            space.add_circle(self.point(sum(shape.points) / 2), math.dist(*points) / 2, look)
        elif len(points) == 2:
            space.add_line(*points, look)
        else:
            bulges = [math.tan(sweep / 4) for sweep in shape.sweeps or [0] * len(points)]
            rows = [(*point, bulge) for point, bulge in zip(points, bulges, strict=True)]
            space.add_lwpolyline(rows, "xyb", close=shape.is_closed, dxfattribs=look)

    def _add_dimension_style(self) -> None:
        """For a CAD program that draws the dimensions afresh."""
        unit = self.sheet.part.unit
        sizes = {"dimtxt": NORMAL, "dimasz": ARROW, "dimexe": OVERSHOOT, "dimexo": 0.8, "dimgap": 0.8}
        style = {name: size / unit for name, size in sizes.items()}
        style |= {"dimscale": 1 / self.sheet.scale, "dimlfac": 1, "dimdec": 3 if unit == 1 else 4, "dimzin": 8}
        style |= {"dimdsep": ord("."), "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtofl": 1, "dimtmove": 1}
        self.document.dimstyles.new(f"{_STYLE}{self.number}", {**style, "dimtxsty": _STYLE})

    def _add_dimension(self, space: Any, dimension: Dimension) -> None:
        block, figure = self.document.blocks.new_anonymous_block("D"), dimension.shapes[-1]
        assert isinstance(figure, Text)
        for shape in dimension.shapes:
            self._add(block, shape)
        first, second = map(self.point, dimension.ends)
        fields = {"layer": "DIMENSIONS", "dimstyle": f"{_STYLE}{self.number}", "geometry": block.name}
        fields |= {"text": dimension.wording.replace("Ø", "%%c"), "text_midpoint": self.point(figure.at)}
        if dimension.kind in ("along", "across"):
            fields |= {"defpoint": self.point(dimension.through), "defpoint2": first, "defpoint3": second}
            kind, fields["angle"] = 0, 90 * (dimension.kind == "across")
        else:
            fields |= {"defpoint": first, "defpoint4": second}
            kind = 4 if dimension.kind == "radius" else 3
            fields["text"] = fields["text"].removeprefix("R").removeprefix("%%c")  # CAD adds these itself
        entity = space.new_entity("DIMENSION", {**fields, "dimtype": kind | 32 | _TEXT_IS_PLACED})
        if dimension.scale != self.sheet.scale:
            override = entity.override()
            override["dimlfac"] = self.sheet.scale / dimension.scale
            override.commit()

    def _add_page(self) -> None:
        """A layout that prints the sheet at its scale."""
        paper, unit = self.sheet.paper, self.sheet.part.unit
        size, centre = (paper.width / unit, paper.height / unit), self.point(complex(paper.width, paper.height) / 2)
        page = self.document.layouts.new(f"Sheet {self.number}")
        page.page_setup(size, (0, 0, 0, 0), "mm" if unit == 1 else "inch")
        page.add_viewport((size[0] / 2, size[1] / 2), size, centre, paper.height * self.size, status=2)
        if self.number == 1:
            self.document.set_modelspace_vport(1.05 * paper.height * self.size, centre)
