"""One region of the search."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from shaftopt.search.coupled.space import Space
from shaftopt.search.cuts import Capacities, Conditions, Cones, Cut, Unknowns

Box = tuple[np.ndarray, np.ndarray]  # the least and the most of each unknown


@dataclass
class Node:
    """It answers for the designs that take only its options, and whose goals and unknowns lie in its ranges."""

    space: Space
    alive: np.ndarray  # groups × options
    low: np.ndarray  # of each goal; the first is the node's bound
    high: np.ndarray
    reference: np.ndarray  # a mixture of options, which follows the programme's answers
    beam: int  # partial designs that may be held at once
    conditions: Conditions = field(default_factory=Conditions)
    cuts: tuple[Cut, ...] = ()  # those of the conditions that the programme holds
    boxes: dict[Unknowns, Box] = field(default_factory=dict)
    costs: np.ndarray | None = None  # groups × options, as the last programme priced them
    divided: bool = False  # across an unknown
    unexplored: bool = True  # no good design has been sought in this range of the goals

    @property
    def is_small(self) -> bool:
        """Its beam holds every design."""
        return bool(np.prod(self.alive.sum(axis=1), dtype=float) <= self.beam)

    @property
    def has_unknowns(self) -> bool:
        return any(one.unknowns for one in self.conditions.tabulated) or bool(self.boxes)

    def copy(self) -> "Node":
        arrays = {name: getattr(self, name).copy() for name in ("alive", "low", "high")}
        return replace(self, boxes=dict(self.boxes), **arrays)

    def hold(self, cuts: tuple[Cut, ...], woken: Iterable[Unknowns | None] = ()) -> None:
        """Takes these cuts in place of its own, with a box for their unknowns and for those that are woken."""
        shared = (one for one in self.boxes if not one.private)
        used = dict.fromkeys(filter(None, (*shared, *woken, *(cut.unknowns for cut in cuts))))
        self.cuts, self.boxes = cuts, {one: self.boxes.get(one, (one.low, one.high)) for one in used}

    def follows(self, condition: Cones | Capacities) -> bool:
        """Every unknown makes the search larger, so a condition counts only once its unknowns have a box."""
        return not condition.unknowns or condition.unknowns in self.boxes
