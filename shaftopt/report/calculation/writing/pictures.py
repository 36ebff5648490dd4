"""Plots as images of the report."""

from base64 import b64encode
from collections.abc import Sequence

from shaftopt.report.calculation.writing.markup import Html, joined, tag
from shaftopt.report.plots.page import Row, stacked

_TALLEST = 4.5  # inches; a taller image leaves much of a page empty


def picture(rows: Sequence[Row], about: str) -> Html:
    """As images, so that nothing in them is part of the page."""
    groups: list[list[Row]] = []
    height = 0.0
    for row in rows:
        own = row.above + row.height + row.below
        if not groups or height + own > _TALLEST:
            groups.append([])
            height = 0
        groups[-1].append(row)
        height += own
    drawings = (b64encode(stacked(group).as_bytes("svg")).decode() for group in groups)
    return joined(tag("img", src=f"data:image/svg+xml;base64,{drawing}", alt=about) for drawing in drawings)
