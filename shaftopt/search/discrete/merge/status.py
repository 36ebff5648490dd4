"""How far a merge has come, and whether it may still claim a proof."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np


@dataclass
class MergeStatus:
    """Shared by all the merges of one search."""

    report: Callable[[float], None] = lambda fraction: None
    time_left: Callable[[], float] = lambda: np.inf
    interrupted: bool = False
    hasty: bool = False  # no proof is needed, so a beam is never widened
    thinned: bool = False  # partial designs were dropped for want of room or time, so nothing is proved
    best: float = np.inf  # the first goal of the best design of the present knapsack
    floor: float = -np.inf  # and what none that is left can beat

    def tick(self, fraction: float) -> None:
        if not self.interrupted:
            with self.stoppable():
                self.report(fraction)

    def part(self, start: float, end: float) -> "MergeStatus":
        """A copy for a part of the work, which reports within these fractions."""
        return replace(self, report=lambda fraction: self.report(start + (end - start) * fraction))

    @contextmanager
    def stoppable(self) -> Iterator[None]:
        """The first interruption only ends this block, so that the search can wind up."""
        try:
            yield
        except KeyboardInterrupt:
            if self.interrupted:
                raise
            self.interrupted = True
