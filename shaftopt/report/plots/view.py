"""The scale and the places that the side view shares with the diagrams beneath it."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from shaftopt.report.plots import page
from shaftopt.report.plots.page import short
from shaftopt.solving import Design
from shaftopt.solving.explain.torsion_diagrams import DrawnLine, Stretch

_WIDTH = page.WIDTH - page.LEFT - page.RIGHT
_THICKEST, _THINNEST = 1.3, 0.1  # inches of paper, for the largest diameter
LETTER = 0.066  # inches


class View:
    """Lines lie end to end on one axis, which the diagrams share. Across it, the drawing is measured in inches."""

    def __init__(self, design: Design, lines: list[DrawnLine]) -> None:
        self.design, self.lines, self.units = design, lines, design.answer.units
        lengths = [max(line.stations.values()) for line in lines]
        gap = 0.11 * sum(lengths)
        self.offsets = np.cumsum([0, *(length + gap for length in lengths[:-1])])
        self.length = self.offsets[-1] + lengths[-1]
        self.x = {name: x + offset for line, offset in self.placed() for name, x in line.stations.items()}
        largest = max(stretch.outside.max() for stretch, _ in self.stretches())
        self.scale = max(self.length / (_WIDTH - 0.9), largest / _THICKEST)  # the length that an inch stands for
        self.enlarged = next((n for n in (1, 2, 5, 10, 20, 50) if n * largest / self.scale >= _THINNEST), 100)
        self.radius = self.height(largest)
        self.limits = (self.length - self.scale * _WIDTH) / 2, (self.length + self.scale * _WIDTH) / 2

    def placed(self) -> Iterator[tuple[DrawnLine, float]]:
        return zip(self.lines, self.offsets, strict=True)

    def stretches(self) -> list[tuple[Stretch, np.ndarray]]:
        return [(stretch, stretch.x + offset) for line, offset in self.placed() for stretch in line.stretches]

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
        """Those whose names have room. A mount's name serves for the ends of its seat too."""
        named: dict[str, float] = {}
        edge = -np.inf
        for name, x in sorted(self.x.items(), key=lambda pair: pair[1]):
            if name.rpartition("_")[2] in ("start", "end") and name.rpartition("_")[0] in self.x:
                continue
            half = len(short(name, 12)) * LETTER / 2 + 0.015
            if x / self.scale - half >= edge:
                named[name], edge = x, x / self.scale + half
        return named
