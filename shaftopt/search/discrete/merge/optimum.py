"""The best designs of a knapsack for one goal."""

import numpy as np

from shaftopt.search.discrete.knapsack import LIMIT, Knapsack
from shaftopt.search.discrete.merge.bound import Bound
from shaftopt.search.discrete.merge.chain import BEAM_WIDTH, Chain, MergeStatus
from shaftopt.search.discrete.merge.multipliers import Multipliers
from shaftopt.search.discrete.merge.stages import Stages
from shaftopt.search.pareto import TIE

_FIRST_WIDTH, _WIDEST = 2000, 10**6
_FIRST_MARGIN = 1e-6  # of the bound
_MOST_RELAXATIONS = 4


def k_best(knapsack: Knapsack, status: MergeStatus, keep: int, ceiling: float) -> np.ndarray:
    """The choices, groups × designs, of the `keep` best, leaving out any above the ceiling.

    Limits that have no multiplier are left out at first, wherever that leaves fewer sums to carry.
    """
    weights, whole = Multipliers(knapsack).weights(), Stages(knapsack)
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
        chain = Chain(stages, status, 1, bound, corners, corners[0, :1], width)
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

    def run(self) -> np.ndarray:
        status, floor, width, passes = self.status, self.lowest, _FIRST_WIDTH, 0
        margin = _FIRST_MARGIN * (abs(floor) or self.ceiling)
        while floor <= self.ceiling and not status.interrupted:
            status.floor = max(status.floor, self.goals.min(initial=floor))
            threshold = min(self.lowest + margin, self.ceiling)
            with status.stoppable():
                passes += 1
                if self._merge(threshold, width, (1 - 0.9 ** (passes - 1), 1 - 0.9**passes)):
                    floor, margin = float(np.nextafter(threshold, np.inf)), 3 * margin or np.inf
                elif len(self.goals) < self.keep and threshold < self.ceiling:
                    margin = 3 * margin or np.inf
                elif width < _WIDEST and not status.hasty:
                    width, margin = 8 * width, 1.5 * (floor - self.lowest) + _FIRST_MARGIN * margin
                else:
                    status.thinned = True
                    break
        if status.interrupted and not len(self.goals):
            self._merge(self.ceiling, BEAM_WIDTH, (0, 1))
        return self.choices

    def _merge(self, threshold: float, width: int, span: tuple[float, float]) -> bool:
        """Whether every design up to the threshold is now accounted for."""
        corners = np.array([[threshold, 0]])
        chain = Chain(self.stages, self.status, self.keep, self.bound, corners, [self.lowest], width, span)
        choices = np.unique(np.hstack([self.choices, chain.run()]), axis=1)
        goals = self.knapsack.objectives(choices)[:, 0]
        order = np.argsort(goals, kind="stable")[: self.keep]
        self.choices, self.goals = choices[:, order], goals[order]
        if len(order) == self.keep:
            self.ceiling = min(self.ceiling, self.goals[-1] - TIE * abs(self.goals[-1]) - 1e-300)
        if len(order) and not (self.true and (self.true.totals(self.choices[:, :1])[self.true.owner == LIMIT] > 0).any()):
            self.status.best = min(self.status.best, self.goals[0])
        return chain.complete
