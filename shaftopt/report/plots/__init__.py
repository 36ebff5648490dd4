"""An answer or an engine curve as a picture. matplotlib is imported only when one is drawn.

`compose` stacks panels on a `page`: the `shaft`, diagrams `along` it and at its `stations`, `sections`, other `parts`,
`tradeoffs`, `charts` and `vibration`. The page finds `fonts` for their lettering.
"""

import os
from typing import TYPE_CHECKING

from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.curves.curve import Curve
from shaftopt.solving import Answer

if TYPE_CHECKING:
    from shaftopt.report.plots.page import Picture

FORMATS = ("png", "svg", "pdf")


def format_of(path: str | os.PathLike[str]) -> str:
    """The format that a file's name asks for."""
    ending = os.path.splitext(path)[1].lower().removeprefix(".")
    if ending not in FORMATS:
        raise InputError("plot", f"{quoted(os.fspath(path), 200)} names no format. End it in .png, .svg or .pdf.")
    return ending


def plot_figure(answer: Answer, row: int = 0) -> "Picture":
    """The panels that suit the answer, with the design in `row` drawn."""
    from shaftopt.report.plots.compose import answer_rows
    from shaftopt.report.plots.page import stacked

    return stacked(answer_rows(answer, row))


def plot_bytes(answer: Answer, format: str, row: int = 0) -> bytes:
    return plot_figure(answer, row).as_bytes(_checked(format))


def curve_bytes(curve: Curve, units: str, format: str) -> bytes:
    from shaftopt.report.plots.compose import curve_rows
    from shaftopt.report.plots.page import stacked

    return stacked(curve_rows(curve, units)).as_bytes(_checked(format))


def _checked(format: str) -> str:
    if format not in FORMATS:
        raise InputError("format", f"{quoted(format)} is not a format of plot. Write png, svg or pdf.")
    return format
