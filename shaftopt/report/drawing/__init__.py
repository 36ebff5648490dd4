"""A design as a drawing for the shop, or as a solid. ezdxf and matplotlib are imported only when one is written.

Each of the `parts` has a `sheet`, which `dxf` and `picture` write. `step` writes each part as a solid: its
`boundary`, in the `exchange` format.
"""

import os
import warnings

from shaftopt.inputs import InputError, quoted
from shaftopt.solving import Answer

FORMATS = {"dxf": "image/vnd.dxf", "step": "model/step", "svg": "image/svg+xml", "pdf": "application/pdf"}
_ALSO = {"stp": "step"}


def format_of(path: str | os.PathLike[str]) -> str:
    """The format that a file's name asks for."""
    ending = os.path.splitext(path)[1].lower().removeprefix(".")
    if (format := _ALSO.get(ending, ending)) not in FORMATS:
        problem = f"{quoted(os.fspath(path), 200)} names no format. End it in .dxf, .step, .svg or .pdf."
        raise InputError("drawing", problem)
    return format


def drawing_bytes(answer: Answer, row: int, format: str) -> bytes:
    """The design in `row`, with a sheet or a solid for each of its parts."""
    from shaftopt.report.drawing.parts import titled_parts

    if _ALSO.get(format, format) not in FORMATS:
        raise InputError("format", f"{quoted(format)} is not a format of drawing. Write dxf, step, svg or pdf.")
    parts = titled_parts(answer, row)
    if _ALSO.get(format, format) == "step":
        from shaftopt.report.drawing.step import step_bytes

        for text in dict.fromkeys(text for part in parts for text in part.warnings):
            warnings.warn(text, stacklevel=2)  # a solid has no notes to show it in
        return step_bytes(parts)
    from shaftopt.report.drawing.sheet import sheets_of

    if format == "dxf":
        from shaftopt.report.drawing.dxf import dxf_bytes

        return dxf_bytes(sheets_of(parts))
    from shaftopt.report.drawing.picture import picture_bytes

    return picture_bytes(sheets_of(parts), format)
