"""The front of two goals, where a partial design must carry further sums.

The range of the second goal is cut into slices. Each has its own Lagrangian bound, which drops the partial designs
that cannot pass the front so far. A slice that still has too many is divided, and its beam has improved that front.
"""

from collections import deque
from dataclasses import replace
from itertools import pairwise

import numpy as np

from shaftopt.search.discrete.knapsack import LIMIT
from shaftopt.search.discrete.merge.bound import Bound
from shaftopt.search.discrete.merge.chain import Chain
from shaftopt.search.discrete.merge.multipliers import Multipliers
from shaftopt.search.discrete.merge.stages import Stages
from shaftopt.search.discrete.merge.status import MergeStatus
from shaftopt.search.discrete.merge.to_go import CostToGo
from shaftopt.search.discrete.merge.walks import walking_rows
from shaftopt.search.pareto import TIE, nondominated

_FIRST_WIDTH, _WIDEST = 8000, 100_000
_BEAM_SHARE = 64
_SLICE, _NARROW = 0.04, 0.002  # shares of the goal: a wider slice gets only a beam, and a narrower is not divided
_CELLS = 256  # of a cost to go, for each group
_MOST_WORK = 3 * 10**8  # sums formed, which comes to a minute or two


def corners_of(points: np.ndarray, low: float, high: float, top: float) -> np.ndarray:
    """Where a design would improve a front, which rises in the second goal: at or below one of these.

    The second goal is from `low` to `high`, and the first at most `top`.
    """
    points = points - TIE / 2 * np.abs(points) - 1e-300
    corners = np.column_stack([np.append(top, points[:, 0]), np.append(points[:, 1], np.inf)])
    first, last = np.searchsorted(corners[:, 1], [low, high])
    return np.minimum(corners[first : last + 1], [top, high])


def front(stages: Stages, status: MergeStatus, known: np.ndarray) -> np.ndarray:
    """The choices of the designs on the front, except those that a `known` pair of goals equals or beats."""
    return _Slices(stages, status, known).run()


class _Slices:
    def __init__(self, stages: Stages, status: MergeStatus, known: np.ndarray) -> None:
        self.stages, self.knapsack, self.status = stages, stages.knapsack, status
        self.multipliers = Multipliers(self.knapsack, self._tick)
        self.top = _widened(self.knapsack.most[self.knapsack.owner == 0].max(), 1)
        self.points = known[nondominated(known[:, ::-1])]  # the front so far
        self.found = [np.zeros((len(stages), 0), dtype=np.intp)]
        self.places = np.full(len(self.points), -1)  # of each point among the designs found
        self.walk = walking_rows(self.knapsack, np.ones(len(self.knapsack.owner)))
        self.count, self.work, self.done = 0, 0, 0.0

    def run(self) -> np.ndarray:
        status, is_second = self.status, self.knapsack.owner == 1
        low, high = _widened(self.knapsack.least[is_second].max(), -1), _widened(self.knapsack.most[is_second].max(), 1)
        self.span = high - low
        waiting = deque([(low, high, _FIRST_WIDTH, 1.0)])
        while waiting and self.work < _MOST_WORK and not (status.interrupted and len(self.points)):
            with status.stoppable():
                low, high, width, share = waiting[0]
                size = np.log(high / low) if low > 0 else (high - low) / (self.span or 1)
                if self._settle(low, high, width, hopeful=size <= _SLICE):
                    self.done += share
                elif size > _NARROW:
                    parts = max(int(size / _SLICE) + 1, 2) if size < 16 * _SLICE else 8
                    waiting += [(*ends, width, share / parts) for ends in pairwise(_cut(low, high, parts))]
                elif width < _WIDEST:
                    waiting.append((low, high, 4 * width, share))
                else:
                    status.thinned = True
                waiting.popleft()
                self._tick()
        status.thinned |= bool(waiting)
        return np.hstack(self.found)[:, self.places[self.places >= 0]]

    def _tick(self) -> None:
        self.status.tick(max(self.done, self.work / _MOST_WORK))

    def _settle(self, low: float, high: float, width: int, hopeful: bool) -> bool:
        """Whether the slice is finished. If not, a beam has improved the front in it."""
        weights, corners = self.multipliers.weights(_cut(low, high, 2)[1]), corners_of(self.points, low, high, self.top)
        bound = Bound(self.stages, weights)
        if (slack := bound.first_slack(corners)) < 0:
            return True
        to_go = None
        if self.walk.any():
            cap = 0 if self.knapsack.owner[self.walk][0] == LIMIT else high
            to_go = CostToGo(
                self.knapsack, weights, self.walk, cap, bound.affordable(slack), _CELLS * len(self.stages), self._tick
            )
        beam = Chain(self.stages, self.status, 1, bound, corners, (-np.inf, low), width // _BEAM_SHARE, (0, 0), to_go)
        if (complete := self._merge(beam)) or not hopeful or self.status.interrupted:
            return complete
        corners = corners_of(self.points, low, high, self.top)
        return self._merge(replace(beam, corners=corners, width=width, gives_up=True, complete=True, work=0))

    def _merge(self, chain: Chain) -> bool:
        choices = chain.run()
        self.work += chain.work + 3000 * len(self.stages)
        if choices.size:
            joined = np.vstack([self.points, self.knapsack.objectives(choices)])
            kept = nondominated(joined[:, ::-1])
            self.found.append(choices)
            self.points, self.places = (
                joined[kept],
                np.append(self.places, self.count + np.arange(choices.shape[1]))[kept],
            )
            self.count += choices.shape[1]
        return chain.complete


def _cut(low: float, high: float, parts: int) -> list[float]:
    return (np.geomspace if low > 0 else np.linspace)(low, high, parts + 1).tolist()


def _widened(value: float, sign: int) -> float:
    return float(value + sign * 1e-10 * abs(value))
