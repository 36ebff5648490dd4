"""The front of two goals, where a partial design must carry further sums.

The range of the second goal is cut into slices. Each has its own Lagrangian bound, which drops the partial designs
that cannot pass the front so far. A slice that still has too many is halved, and its beam has improved that front.
"""

from collections import deque

import numpy as np

from shaftopt.search.discrete.merge.bound import Bound
from shaftopt.search.discrete.merge.chain import Chain, MergeStatus
from shaftopt.search.discrete.merge.multipliers import Multipliers
from shaftopt.search.discrete.merge.stages import Stages
from shaftopt.search.pareto import TIE, nondominated

_FIRST_WIDTH, _WIDEST = 2000, 100_000
_FEW_CORNERS = 8  # a slice with no more is given a wider beam, and is not halved
_MOST_WORK = 10**9  # sums formed, which comes to a minute or two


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
    knapsack, multipliers = stages.knapsack, Multipliers(stages.knapsack)
    top, high = (knapsack.most[knapsack.owner == goal].max() for goal in (0, 1))
    low = knapsack.least[knapsack.owner == 1].max()
    top, high, low = top + 1e-10 * abs(top), high + 1e-10 * abs(high), low - 1e-10 * abs(low)
    points = known[nondominated(known[:, ::-1])]
    found, places = [np.zeros((len(stages), 0), dtype=np.intp)], np.full(len(points), -1)
    waiting, work, done, count = deque([(low, high, _FIRST_WIDTH, 1.0)]), 0, 0.0, 0
    while waiting and work < _MOST_WORK and not (status.interrupted and len(points)):
        with status.stoppable():
            low, high, width, share = waiting[0]
            middle = float(np.sqrt(low * high)) if low > 0 else (low + high) / 2
            bound, corners = Bound(stages, multipliers.weights(middle)), corners_of(points, low, high, top)
            chain = Chain(stages, status, 1, bound, corners, (-np.inf, low), width, (done + 1e-6, done + 1e-6))
            found.append(choices := chain.run())
            if choices.size:
                joined = np.vstack([points, knapsack.objectives(choices)])
                kept = nondominated(joined[:, ::-1])
                points, places = joined[kept], np.append(places, count + np.arange(choices.shape[1]))[kept]
            work, count = work + chain.work + 1000 * len(stages), count + choices.shape[1]
            waiting.popleft()
            if chain.complete:
                done += share * 0.999
            elif len(corners := corners_of(points, low, high, top)) > _FEW_CORNERS or _is_wide(low, high):
                waiting += [(low, middle, width, share / 2), (middle, high, width, share / 2)]
            elif width < _WIDEST:
                waiting.append((low, high, 4 * width, share))
            else:
                status.thinned = True
            if status.interrupted:
                break
    status.thinned |= bool(waiting)
    return np.hstack(found)[:, places[places >= 0]]


def _is_wide(low: float, high: float) -> bool:
    return high - low > 1e-3 * max(abs(low), abs(high))
