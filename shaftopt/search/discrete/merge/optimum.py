"""The best designs of a knapsack for one goal."""

from dataclasses import replace
from functools import partial

import numpy as np

from shaftopt.search.discrete.knapsack import LIMIT, Knapsack
from shaftopt.search.discrete.merge.deepening import Deepening
from shaftopt.search.discrete.merge.multipliers import Multipliers
from shaftopt.search.discrete.merge.stages import Stages
from shaftopt.search.discrete.merge.status import MergeStatus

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
        choices = Deepening(stages, weights[rows], status, keep, ceiling, knapsack).run()
        broken = (knapsack.totals(choices) > 0) & (knapsack.owner == LIMIT)[:, None] & ~rows[:, None]
        if not broken.any():
            return choices
        rows |= broken.any(axis=1)
    return Deepening(whole, weights, status, keep, ceiling).run()


def _least_level(
    knapsack: Knapsack, status: MergeStatus, keep: int, ceiling: float, levels: list[np.ndarray]
) -> np.ndarray:
    """A goal such as the largest diameter only caps each group, so it is found by bisecting on that cap."""
    rest = _without_goal(knapsack)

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
    return Deepening(Stages(knapsack), Multipliers(knapsack).weights(), MergeStatus(), 1, np.inf).lowest


def any_design(knapsack: Knapsack, status: MergeStatus) -> np.ndarray:
    """The choices of one design that fits, or of none. It is sought in haste, and the status says if that failed."""
    inner = replace(status, hasty=True, thinned=False)
    # A goal that is a sum steers the search, and any other would only slow it.
    choices = k_best(_without_goal(knapsack) if np.sum(knapsack.owner == 0) > 1 else knapsack, inner, 1, np.inf)
    status.thinned, status.interrupted = status.thinned or (inner.thinned and not choices.size), inner.interrupted
    return choices


def _without_goal(knapsack: Knapsack) -> Knapsack:
    rest = knapsack.only(np.append(np.argmax(knapsack.owner == 0), np.flatnonzero(knapsack.owner == LIMIT)))
    rest.kinds[:, 0], rest.offset[0] = 0, 0
    return rest
