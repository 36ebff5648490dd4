"""A measured torque against time, which repeats over the service."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from shaftopt.graph import Quantity
from shaftopt.inputs.quantities import kinds
from shaftopt.mechanics.fatigue import counting
from shaftopt.study.language.values import typed_text
from shaftopt.study.loads.load import Load, Train
from shaftopt.study.parts import Materials

SERVICE_TIME = Quantity("time", kinds.LIFE, "t", "Time in service")


class Counted(NamedTuple):
    """One period of a log. Its torques are shares of its `peak`, which is the largest magnitude."""

    peak: float
    lowest: float
    highest: float
    period: float
    cycles: counting.Cycles
    levels: counting.Levels
    notes: tuple[str, ...]


class LogLoad(Load):
    """Its torque is the log's peak. The `duty` package gives it the log's other levels."""

    source, companions = "log", ("time",)
    time = SERVICE_TIME
    followers: Sequence[Load] = ()  # the loads that rise and fall with it

    def add_torque(self, materials: Materials) -> None:
        raw, place, files = self.table.raw["log"], self.table.at("log"), self.draft.files
        if (name := f"log {raw!r}") not in files.digested:
            files.digested[name] = self._count(raw, place)
        self.counted: Counted = files.digested[name][0]
        self.draft.later.append(partial(self._count_in_full, files.digested[name][1]))
        peak = self.model.nodes[self.model.constant(self.torque, self.counted.peak, "input")]
        peak.place, peak.typed = place, typed_text(raw)
        if "time" in self.table:
            self.table.value(self.time)
        for note in self.counted.notes:
            self.draft.note(note)

    def _count_in_full(self, in_full: Counted) -> None:
        """Classes spare a search or a sweep its time, and a single design needs none."""
        if not self.draft.variables and not self.draft.sweeps:
            self.counted = in_full

    def _count(self, raw: object, place: str) -> tuple[Counted, Counted]:
        """In classes, and in full."""
        from shaftopt.inputs.logs import load_log  # few studies have one

        log = load_log(raw, self.draft.files, place)
        peak = float(np.abs(log.torques).max())
        shares, period = log.torques / peak, float(log.times[-1] - log.times[0])
        cycles, rows = counting.rainflow_cycles(shares), len(shares)
        classes = counting.in_classes(cycles), counting.time_at_levels(log.times, shares)
        every = counting.in_classes(cycles, rows), counting.time_at_levels(log.times, shares, rows)
        extent = peak, float(shares.min()), float(shares.max()), period
        return Counted(*extent, *classes, log.notes), Counted(*extent, *every, log.notes)

    def join(self, train: Train) -> None:
        others = [load for load in train.loads if load is not self]
        if others and train.floats:
            self.followers = others
            self.draft.note(
                f"Nothing holds the train, so its other torques are those at the peak of the log of {self.name}, and "
                "rise and fall with it."
            )
        elif others:
            self.draft.note(
                f"The other torques stay steady beside the log of {self.name}, and {train.held[0]} takes its swings. "
                "If another station does, name that one as fixed, in place of its load."
            )
