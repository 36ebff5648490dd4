"""The scale and the places that the side view shares with the diagrams beneath it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from shaftopt.report.plots import page
from shaftopt.report.plots.page import short
from shaftopt.solving import Design
from shaftopt.solving.explain.axis import Axis
from shaftopt.solving.explain.torsion_diagrams import DrawnLine

_WIDTH = page.WIDTH - page.LEFT - page.RIGHT
_THICKEST, _THINNEST = 1.3, 0.1  # inches of paper, for the largest diameter
LETTER = 0.066  # inches


class View(Axis):
    """Across the axis, the drawing is measured in inches."""

    def __init__(self, design: Design, lines: list[DrawnLine]) -> None:
        super().__init__(design, lines)
        self.units = design.answer.units
        largest = max(stretch.outside.max() for stretch, _ in self.stretches())
        self.scale = max(self.length / (_WIDTH - 0.9), largest / _THICKEST)  # the length that an inch stands for
        self.enlarged = next((n for n in (1, 2, 5, 10, 20, 50) if n * largest / self.scale >= _THINNEST), 100)
        self.radius = self.height(largest)
        self.limits = (self.length - self.scale * _WIDTH) / 2, (self.length + self.scale * _WIDTH) / 2

    def height(self, diameter: Any) -> Any:
        return diameter / 2 * self.enlarged / self.scale

    def radius_at(self, station: str, pick: Callable[..., float] = max) -> float:
        diameters = [
            stretch.outside[end]
            for stretch, _ in self.stretches()
            for end, name in ((0, stretch.member.start), (-1, stretch.member.end))
            if name == station
        ]
        return self.height(pick(diameters, default=0))

    def named_stations(self) -> dict[str, float]:
        """Those whose names have room."""
        named: dict[str, float] = {}
        edge = -np.inf
        for name, x in sorted(self.x.items(), key=lambda pair: pair[1]):
            if self.is_end_of_seat(name):
                continue
            half = len(short(name, 12)) * LETTER / 2 + 0.015
            if x / self.scale - half >= edge:
                named[name], edge = x, x / self.scale + half
        return named
