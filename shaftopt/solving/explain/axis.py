"""The shaft lines of one design, end to end on the axis that a side view shares with its diagrams."""

from collections.abc import Iterator

import numpy as np

from shaftopt.solving.design import Design
from shaftopt.solving.explain.torsion_diagrams import DrawnLine, Stretch


class Axis:
    def __init__(self, design: Design, lines: list[DrawnLine]) -> None:
        self.design, self.lines = design, lines
        lengths = [max(line.stations.values()) for line in lines]
        gap = 0.11 * sum(lengths)
        self.offsets = np.cumsum([0, *(length + gap for length in lengths[:-1])])
        self.length = self.offsets[-1] + lengths[-1]
        self.x = {name: x + offset for line, offset in self.placed() for name, x in line.stations.items()}

    def placed(self) -> Iterator[tuple[DrawnLine, float]]:
        return zip(self.lines, self.offsets, strict=True)

    def stretches(self) -> list[tuple[Stretch, np.ndarray]]:
        return [(stretch, stretch.x + offset) for line, offset in self.placed() for stretch in line.stretches]

    def around(self, x: float) -> np.ndarray:
        """The ends of the short line that marks a limit at one place."""
        return x + np.array([-0.03, 0.03]) * self.length

    def is_end_of_seat(self, station: str) -> bool:
        """A mount's name serves for these stations too."""
        mount, _, end = station.rpartition("_")
        return end in ("start", "end") and mount in self.x

    def on_bearings(self) -> set[str]:
        """The stations of every line that has bearings."""
        return {station for line in self.design.study.lines if line.bearings for station in line.stations}

    def notches(self) -> list[tuple[str, str]]:
        """The station and the kind of each."""
        located = self.design.study.driveline.located
        kinds = [(at, table.raw.get("kind", "notch")) for table, at in located if table.place.startswith("notch")]
        return [(at, kind.strip().lower().replace("-", "_").replace(" ", "_")) for at, kind in kinds]
