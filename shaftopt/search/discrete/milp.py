"""The exact optimum of a knapsack, as a mixed-integer linear programme with a binary variable for each option."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

from shaftopt.search import highs
from shaftopt.search.discrete import merge
from shaftopt.search.discrete.knapsack import LIMIT, Knapsack
from shaftopt.search.discrete.merge.multipliers import Multipliers

_SECONDS = 120.0
_FEW_ROWS = 64
_GOAL_RANGE = 1e6  # HiGHS also stops at an absolute gap of 1e-6, which this makes negligible


def k_best(knapsack: Knapsack, status: merge.MergeStatus, keep: int, ceiling: float) -> np.ndarray:
    """The choices, groups × designs, of the `keep` best for one goal, leaving out any above the ceiling."""
    is_limit, found, excluded = knapsack.owner == LIMIT, list[np.ndarray](), list[np.ndarray]()
    # Of many rows, only those with multipliers are held at first. The rest join once a design has broken them.
    rows = np.ones(len(is_limit), dtype=bool) if len(is_limit) <= _FEW_ROWS else Multipliers(knapsack).weights() > 0
    while len(found) < keep and not (status.interrupted and (found or excluded)):
        choice, floor, proved = _least(knapsack.only(rows), excluded, ceiling, min(_SECONDS, status.time_left()))
        status.floor = max(status.floor, min(floor, status.best))
        status.thinned |= not proved
        if choice is not None:
            totals = knapsack.totals(choice)
            broken = np.where(is_limit, totals > 0, totals > totals[rows & ~is_limit].max())
            if not (broken & is_limit).any() and not (proved and broken.any()):
                found.append(choice)
                status.best = min(status.best, totals[~is_limit].max())
            # HiGHS lets a row pass its cap by 1e-6; such a design is cut off like those already found.
            if not (broken & ~rows).any() or not proved:
                excluded.append(choice)
            rows |= broken
        if not proved or (choice is not None and len(found) < keep):
            status.tick(len(found) / keep)
        if choice is None or not proved:
            break
    status.thinned |= status.interrupted
    if status.thinned and not found:
        return merge.k_best(knapsack, replace(status, interrupted=True), keep, ceiling)
    return np.reshape(found, (len(found), len(knapsack.terms))).astype(np.intp).T


def _least(
    knapsack: Knapsack, excluded: list[np.ndarray], ceiling: float, seconds: float
) -> tuple[np.ndarray | None, float, bool]:
    """The best design that was found, a floor on the goal of those not excluded, and whether HiGHS finished."""
    sizes = [entries.shape[1] for entries in knapsack.entries]
    starts, group = np.cumsum([0, *sizes[:-1]]), np.repeat(np.arange(len(sizes)), sizes)
    is_limit = knapsack.owner == LIMIT
    # Each row is counted from its least, and scaled to order one: HiGHS's tolerances are absolute.
    least = np.sum([entries.min(axis=1) for entries in knapsack.entries], axis=0)
    table = np.hstack([entries - entries.min(axis=1, keepdims=True) for entries in knapsack.entries])
    floor = least[~is_limit].max()
    room = np.where(is_limit, 0, floor) - least
    most = np.where(is_limit, room, room + (ceiling - floor) + 1e-10 * abs(ceiling))
    usable = (table <= most[:, None]).all(axis=0)
    table = table * usable
    unit = np.where(is_limit, room, table[~is_limit].max())
    unit[unit <= 0] = 1

    # The last unknown is the goal: a ceiling over its rows.
    one_each = sparse.csr_array((np.ones(len(group)), (group, np.arange(len(group)))), (len(sizes), len(group) + 1))
    rows = np.column_stack([table / unit[:, None], -1.0 * ~is_limit])
    cost = np.append(np.zeros(len(group)), _GOAL_RANGE)
    if np.sum(~is_limit) == 1:
        cost = np.append(rows[~is_limit][0, :-1] * _GOAL_RANGE, 0)
    constraints = [LinearConstraint(one_each, 1, 1), LinearConstraint(rows, -np.inf, room / unit)]
    for choice in excluded:
        constraints.append(LinearConstraint(np.isin(np.arange(len(cost)), starts + choice) * 1.0, 0, len(sizes) - 1))
    result = highs.milp(
        cost,
        constraints=constraints,
        integrality=np.append(np.ones(len(group)), 0),
        bounds=Bounds(0, np.append(usable, np.inf)),
        options={"mip_rel_gap": 0, "time_limit": max(seconds, 0.01)},
    )
    if (dual := result.get("mip_dual_bound")) is not None and np.isfinite(dual):
        floor = min(floor + max(dual / _GOAL_RANGE - 1e-6, 0) * unit[~is_limit][0], ceiling)
    taken = None if result.x is None else np.flatnonzero(result.x[:-1] > 0.5) - starts
    return taken, floor, result.status in (highs.OPTIMAL, highs.INFEASIBLE)
