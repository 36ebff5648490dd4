"""One linear dimension: its extension lines, its line, its arrows or dots, and its figure."""

from collections.abc import Sequence

from shaftopt.report.drawing.sheet.lettering import NORMAL, width_of
from shaftopt.report.drawing.sheet.shapes import ARROW, Dimension, Line, Text, arrow, dot, line
from shaftopt.solving.shop import Workpiece

LAYER = "DIMENSIONS"
RISE = 0.78 * NORMAL + 0.5  # from a dimension line to the middle of its figure
OVERSHOOT = 1.5
CLEAR = 0.7  # between a figure and a line beside it
_GAP = 0.8  # between the part and an extension line


class View:
    """A part at one scale."""

    def __init__(self, part: Workpiece, scale: float) -> None:
        self.part, self.scale = part, scale

    def worded(self, wording: str, on_paper: float) -> str:
        return wording.replace("<>", self.part.figure(abs(on_paper) / self.scale))

    def figure(self, wording: str, on_paper: float, at: complex, is_upright: bool = False) -> Text:
        return Text(self.worded(wording, on_paper), at, NORMAL, "center", is_upright, LAYER)

    def linear(
        self, ends: tuple[complex, complex], level: float, wording: str, label: Sequence[Line | Text], across: bool
    ) -> Dimension:
        """Along x with its line at y = `level`, or across at that x. `label` ends with its figure."""
        feet = [complex(level, end.imag) if across else complex(end.real, level) for end in ends]
        shapes: list[Line | Text] = [line(LAYER, *feet)]
        for end, foot in zip(ends, feet, strict=True):
            if abs(foot - end) > _GAP:
                way = (foot - end) / abs(foot - end)
                shapes.append(line(LAYER, end + _GAP * way, foot + OVERSHOOT * way))
        way = (feet[1] - feet[0]) / abs(feet[1] - feet[0])
        if abs(feet[1] - feet[0]) > 2 * ARROW + 1:
            shapes += [arrow(feet[0], -way), arrow(feet[1], way)]
        elif across:
            tail = (ARROW + 1) * way
            shapes += [line(LAYER, feet[0] - tail, feet[1] + tail), arrow(feet[0], way), arrow(feet[1], -way)]
        else:
            shapes += map(dot, feet)
        return Dimension("across" if across else "along", ends, feet[1], wording, self.scale, (*shapes, *label))

    def lone(self, ends: tuple[complex, complex], level: float, wording: str, across: bool) -> Dimension:
        """With its figure between its ends, or else beyond the second."""
        feet = [complex(level, end.imag) if across else complex(end.real, level) for end in ends]
        span, rise = abs(feet[1] - feet[0]), -RISE if across else 1j * RISE
        width, way = width_of(self.worded(wording, span), NORMAL), (feet[1] - feet[0]) / span
        label: list[Line | Text] = [self.figure(wording, span, (feet[0] + feet[1]) / 2 + rise, across)]
        if width + 2 * CLEAR > span:
            at = feet[1] + (ARROW + 1 + width / 2) * way
            label = [line(LAYER, feet[1], at + width / 2 * way), self.figure(wording, span, at + rise, across)]
        return self.linear(ends, level, wording, label, across)
