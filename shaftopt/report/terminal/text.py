"""Lines of plain text: aligned, titled and wrapped."""

import textwrap
from collections.abc import Sequence

from shaftopt.inputs import printable
from shaftopt.report.figures import clipped

_LONGEST_CELL = 40


def aligned(rows: Sequence[Sequence[str]], left: Sequence[bool]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            ["", *((c.ljust if flush else c.rjust)(w) for c, w, flush in zip(row, widths, left, strict=True))]
        ).rstrip()
        for row in rows
    ]


def titled(title: str, lines: list[str]) -> list[str]:
    return [title, *lines] if lines else []


def wrapped(text: str, width: int, first: str = "  - ", rest: str = "    ") -> list[str]:
    return textwrap.wrap(printable(text), width, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)


def short(text: str) -> str:
    return clipped(text, _LONGEST_CELL)
