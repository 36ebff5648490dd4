"""Merges for one goal under a threshold that starts at the lower bound and rises until the best designs are found."""

from functools import partial

import numpy as np

from shaftopt.search.discrete.knapsack import LIMIT, Knapsack
from shaftopt.search.discrete.merge.bound import Bound
from shaftopt.search.discrete.merge.chain import BEAM_WIDTH, Chain
from shaftopt.search.discrete.merge.stages import Stages
from shaftopt.search.discrete.merge.status import MergeStatus
from shaftopt.search.discrete.merge.to_go import CostToGo
from shaftopt.search.discrete.merge.walks import walking_rows
from shaftopt.search.pareto import TIE

_FIRST_WIDTH, _WIDEST_IN_HASTE, _WIDEST = 1000, 1000, 10**6
_FIRST_CELLS = 2**14
_REACH = 10  # a cost to go is made for so many times the present margin
_FIRST_MARGIN = 1e-5  # of the bound


def _highest(knapsack: Knapsack) -> float:
    """The goal of any design that fits. A goal of one row may have a limit of its own."""
    goal, is_limit = np.flatnonzero(knapsack.owner == 0), knapsack.owner == LIMIT
    most = knapsack.most[goal].max()
    if len(goal) == 1:
        same = is_limit & (knapsack.kinds == knapsack.kinds[:, goal]).all(axis=0)
        most = (knapsack.offset[goal[0]] - knapsack.offset[same]).min(initial=most)
    return float(most + 1e-10 * abs(most))


class Deepening:
    """Where a merge runs out of room, it gains a cost to go; after that, more room and finer cells."""

    def __init__(
        self,
        stages: Stages,
        weights: np.ndarray,
        status: MergeStatus,
        keep: int,
        ceiling: float,
        true: Knapsack | None = None,
    ) -> None:
        """`true` is the knapsack of which this one is a relaxation."""
        self.stages, self.status, self.keep, self.true = stages, status, keep, true
        self.bound, self.knapsack = Bound(stages, weights), stages.knapsack
        self.ceiling = min(ceiling + 1e-10 * abs(ceiling), _highest(true or self.knapsack))
        self.lowest = max(self.bound.lowest - self.bound.rounding, self.knapsack.least[self.knapsack.owner == 0].max())
        self.choices, self.goals = np.zeros((len(stages), 0), dtype=np.intp), np.zeros(0)
        self.weights, self.passes = weights, 0
        self.walk: np.ndarray | None = None  # its rows, which are sought only once a merge has run out of room
        self.to_go: CostToGo | None = None
        self.cells, self.reach = _FIRST_CELLS, -np.inf  # the cost to go holds for designs up to that goal

    def run(self) -> np.ndarray:
        status, self.floor = self.status, self.lowest
        first_margin = _FIRST_MARGIN * (abs(self.lowest) or abs(self.ceiling))
        base, margin, width = self.lowest, first_margin, _FIRST_WIDTH
        while self.floor <= self.ceiling and not status.interrupted:
            status.floor = max(status.floor, self.goals.min(initial=self.floor))
            with status.stoppable():
                threshold, ceiling = min(base + margin, self.ceiling), self.ceiling
                if (floor := self._prepare(threshold)) > self.floor:
                    self.floor, base, margin = (
                        floor,
                        floor,
                        np.inf if len(self.goals) == self.keep else 3 * first_margin,
                    )
                elif self._merge(threshold, width):
                    self.floor, margin = max(self.floor, np.nextafter(threshold, np.inf)), 3 * margin or np.inf
                elif self.walk is None:
                    self.walk = walking_rows(self.knapsack, self.weights)
                elif len(self.goals) < self.keep and threshold < ceiling:
                    margin = 3 * margin or np.inf
                elif self.ceiling < (self.floor + 3 * threshold) / 4:
                    margin = (self.floor + self.ceiling) / 2 - base
                elif width < (_WIDEST_IN_HASTE if status.hasty else _WIDEST):
                    width, self.cells, self.reach = 4 * width, 4 * self.cells, -np.inf
                else:
                    status.thinned = True
                    break
        if status.interrupted and not len(self.goals):
            self.to_go, self.walk = None, np.zeros(0, dtype=bool)
            self._merge(self.ceiling, BEAM_WIDTH)
        return self.choices

    def _prepare(self, threshold: float) -> float:
        """Has a cost to go ready for this threshold, where there is a walk. Gives any floor that a new one proves."""
        if self.walk is None or not self.walk.any():
            return -np.inf
        if self.knapsack.owner[self.walk][0] == LIMIT:
            if threshold <= self.reach:
                return -np.inf
            self.reach = min(self.bound.lowest + _REACH * (threshold - self.bound.lowest), self.ceiling)
            self.to_go = self._cost_to_go(self.reach, 0)
            return min(self.to_go.lowest, np.nextafter(self.reach, np.inf))
        # The goal is the walk's own width, so the cost to go only says whether the other limits can be kept.
        self.to_go, floor = self._cost_to_go(threshold, threshold), self.floor
        if self.to_go.lowest <= 0 and self.reach == -np.inf:
            self.reach = threshold
            while threshold - floor > 5 * _FIRST_MARGIN * abs(threshold) + 1e-200 and not self.status.interrupted:
                middle = (floor + threshold) / 2
                floor, threshold = (
                    (middle, threshold) if self._cost_to_go(middle, middle).lowest > 0 else (floor, middle)
                )
        return floor

    def _cost_to_go(self, reach: float, cap: float) -> CostToGo:
        assert self.walk is not None
        options = self.bound.affordable(reach - self.bound.lowest + self.bound.rounding)
        tick = partial(self.status.tick, 0)
        return CostToGo(self.knapsack, self.weights, self.walk, cap, options, self.cells, tick)

    def _merge(self, threshold: float, width: int) -> bool:
        """Whether every design up to the threshold is now accounted for."""
        corners, self.passes = np.array([[threshold, 0]]), self.passes + 1
        span = 1 - 0.9 ** (self.passes - 1), 1 - 0.9**self.passes
        chain = Chain(
            self.stages,
            self.status,
            self.keep,
            self.bound,
            corners,
            [self.lowest],
            width,
            span,
            self.to_go,
            self.walk is None,
        )
        choices = np.unique(np.hstack([self.choices, chain.run()]), axis=1)
        goals = self.knapsack.objectives(choices)[:, 0]
        order = np.argsort(goals, kind="stable")[: self.keep]
        self.choices, self.goals = choices[:, order], goals[order]
        if len(order) == self.keep:
            self.ceiling = min(self.ceiling, self.goals[-1] - TIE * abs(self.goals[-1]) - 1e-300)
        if len(order) and not (
            self.true and (self.true.totals(self.choices[:, :1])[self.true.owner == LIMIT] > 0).any()
        ):
            self.status.best = min(self.status.best, self.goals[0])
        return chain.complete
