"""The best designs of a knapsack for one goal."""

from dataclasses import replace
from functools import partial

import numpy as np

from shaftopt.search.discrete.knapsack import LIMIT, Knapsack
from shaftopt.search.discrete.merge.bound import Bound
from shaftopt.search.discrete.merge.chain import BEAM_WIDTH, Chain
from shaftopt.search.discrete.merge.multipliers import Multipliers
from shaftopt.search.discrete.merge.stages import Stages
from shaftopt.search.discrete.merge.status import MergeStatus
from shaftopt.search.discrete.merge.to_go import CostToGo
from shaftopt.search.discrete.merge.walks import walking_rows
from shaftopt.search.pareto import TIE

_FIRST_WIDTH, _WIDEST = 1000, 10**6
_FIRST_CELLS, _REACH = 2**14, 10
_FIRST_MARGIN = 1e-5  # of the bound
_MOST_RELAXATIONS = 4


def k_best(knapsack: Knapsack, status: MergeStatus, keep: int, ceiling: float) -> np.ndarray:
    """The choices, groups × designs, of the `keep` best, leaving out any above the ceiling.

    Limits that have no multiplier are left out at first, wherever that leaves fewer sums to carry.
    """
    if (whole := Stages(knapsack)).breadth > 2 and (levels := knapsack.levels(0)):
        return _least_level(knapsack, status, keep, ceiling, levels)
    weights = Multipliers(knapsack, partial(status.tick, 0)).weights()
    rows = (weights > 0) | (knapsack.owner == 0)
    for _ in range(_MOST_RELAXATIONS if whole.breadth > 2 else 0):
        if rows.all() or (stages := Stages(knapsack.only(rows))).breadth >= whole.breadth:
            break
        choices = _Deepening(stages, weights[rows], status, keep, ceiling, knapsack).run()
        broken = (knapsack.totals(choices) > 0) & (knapsack.owner == LIMIT)[:, None] & ~rows[:, None]
        if not broken.any():
            return choices
        rows |= broken.any(axis=1)
    return _Deepening(whole, weights, status, keep, ceiling).run()


def _least_level(
    knapsack: Knapsack, status: MergeStatus, keep: int, ceiling: float, levels: list[np.ndarray]
) -> np.ndarray:
    """A goal such as the largest diameter only caps each group, so it is found by bisecting on that cap."""
    rest = knapsack.only(np.append(np.argmax(knapsack.owner == 0), np.flatnonzero(knapsack.owner == LIMIT)))
    rest.kinds[:, 0], rest.offset[0] = 0, 0

    def under(cap: float) -> np.ndarray:
        kept, inner = [np.flatnonzero(level <= cap) for level in levels], replace(status)
        choices = k_best(rest.narrowed(kept), inner, keep, np.inf)
        status.thinned, status.interrupted = inner.thinned, inner.interrupted
        return np.array([index[choice] for index, choice in zip(kept, choices, strict=True)])

    caps = np.unique(np.concatenate(levels))
    caps = caps[caps <= ceiling + 1e-10 * abs(ceiling)]
    low, high, found = 0, len(caps), [np.zeros((len(levels), 0), dtype=np.intp)]
    # This seeks the least cap with `keep` designs. The one below it is tried on the way, and gives all that are better.
    while low < high and not (status.interrupted and len(found) > 1):
        middle = high - 1 if status.interrupted else (low + high) // 2
        if (choices := under(caps[middle])).size:
            found.append(choices)
            status.best = min(status.best, knapsack.objectives(choices).min())
        elif not (status.thinned or status.interrupted):
            status.floor = max(status.floor, np.append(caps, ceiling)[middle + 1])
        low, high = (low, middle) if choices.shape[1] == keep else (middle + 1, high)
    choices = np.unique(np.hstack(found), axis=1)
    return choices[:, np.argsort(knapsack.objectives(choices)[:, 0], kind="stable")[:keep]]


def lower_bound(knapsack: Knapsack) -> float:
    """On the first goal."""
    knapsack = knapsack.only(knapsack.owner <= 0)
    return _Deepening(Stages(knapsack), Multipliers(knapsack).weights(), MergeStatus(), 1, np.inf).lowest


def any_design(knapsack: Knapsack, status: MergeStatus) -> np.ndarray:
    """The choices of one design that fits, or of none. It is sought by a beam, and the status says if that failed."""
    stages = Stages(knapsack)
    bound = Bound(stages, Multipliers(knapsack).weights())
    corners = np.array([[_highest(knapsack), 0]])
    for width in (BEAM_WIDTH, _FIRST_WIDTH):
        chain = Chain(stages, status, 1, bound, corners, [corners[0, 0]], width)
        if (choices := chain.run()).size or chain.complete:
            return choices
    status.thinned = True
    return choices


def _highest(knapsack: Knapsack) -> float:
    highest = knapsack.most[knapsack.owner == 0].max()
    return float(highest + 1e-10 * abs(highest))


class _Deepening:
    """Only designs close to the lower bound are merged at first, and the margin then grows."""

    def __init__(
        self,
        stages: Stages,
        weights: np.ndarray,
        status: MergeStatus,
        keep: int,
        ceiling: float,
        true: Knapsack | None = None,
    ) -> None:
        self.stages, self.status, self.keep, self.true = stages, status, keep, true
        self.bound, self.knapsack = Bound(stages, weights), stages.knapsack
        self.ceiling = min(ceiling + 1e-10 * abs(ceiling), _highest(self.knapsack))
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
                elif width < _WIDEST and not status.hasty:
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
