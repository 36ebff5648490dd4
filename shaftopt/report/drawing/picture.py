"""The sheets as SVG, one beneath the other, or as the pages of a PDF. Both print at their scale."""

import io
import warnings
from collections.abc import Sequence

from matplotlib import style
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from shaftopt.report.drawing.sheet import Sheet
from shaftopt.report.drawing.sheet.lettering import CAPITALS, FONT
from shaftopt.report.drawing.sheet.shapes import PENS, Line, Text, strokes
from shaftopt.report.plots import fonts

_POINTS = 72 / 25.4  # in a millimetre
# Text stays text that can be searched, and with no salt an SVG's ids are random.
_STYLE = {"svg.fonttype": "none", "pdf.fonttype": 42, "svg.hashsalt": "shaftopt", "path.simplify": False}
_STYLE |= {"font.family": FONT, "lines.scale_dashes": False, "path.snap": False, "text.parse_math": False}


def picture_bytes(sheets: Sequence[Sheet], format: str) -> bytes:
    content = io.BytesIO()
    text = "".join(one.text for sheet in sheets for one in strokes(sheet.shapes) if isinstance(one, Text))
    with fonts.quietly(), style.context(["default", _STYLE]):
        if format == "svg":  # its reader has the fonts
            _figure(sheets, [FONT, "sans-serif"]).savefig(content, format="svg", metadata={"Date": None})
            return content.getvalue()
        families, lacking = fonts.families_for(text)
        if lacking:
            warnings.warn(fonts.advice(lacking), stacklevel=2)
        with PdfPages(content, metadata={"CreationDate": None}) as pages:
            for sheet in sheets:
                pages.savefig(_figure([sheet], families))
    return content.getvalue()


def _figure(sheets: Sequence[Sheet], families: list[str]) -> Figure:
    width, top = max(sheet.paper.width for sheet in sheets), sum(sheet.paper.height for sheet in sheets)
    figure = Figure(figsize=(width / 25.4, top / 25.4), facecolor="white")
    for sheet in sheets:
        top -= sheet.paper.height
        on_paper = Affine2D().translate(0, top).scale(1 / 25.4) + figure.dpi_scale_trans
        paths: dict[tuple[str, bool], list[Path]] = {}
        for shape in strokes(sheet.shapes):
            if isinstance(shape, Line):
                points = [(point.real, point.imag) for point in shape.traced()]
                path = Path(points, closed=True) if shape.is_closed else Path(points)
                paths.setdefault((shape.layer, shape.is_filled), []).append(path)
                continue
            at = shape.at - shape.height / 2 * (-1 if shape.is_upright else 1j)
            look = {"size": shape.height / CAPITALS * _POINTS, "family": families, "rotation": 90 * shape.is_upright}
            figure.text(at.real, at.imag, shape.text, look, ha=shape.align, rotation_mode="anchor", transform=on_paper)
        for (layer, is_filled), own in paths.items():
            pen = PENS[layer]
            dashes = (0, [dash * _POINTS for dash in pen.dashes]) if pen.dashes else "solid"
            patch = PathPatch(Path.make_compound_path(*own), fill=is_filled, color="black", joinstyle="round")
            patch.set(linewidth=0 if is_filled else pen.width * _POINTS, linestyle=dashes, transform=on_paper)
            figure.add_artist(patch)
    return figure
