"""The best Lagrange multipliers of a knapsack's rows, which are the duals of its linear relaxation.

Rows and options enter the programme only as they are needed. No proof rests on its tolerances, since any weights that
are not negative give a true bound.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from shaftopt.search.discrete.knapsack import LIMIT, Knapsack

_FIRST_OPTIONS, _ROWS_A_ROUND, _MOST_ROUNDS = 64, 24, 300
_PENALTY = 1e7  # on breaking a row, so that there are duals where nothing fits too
_TOLERANCE = 1e-9


def priced(knapsack: Knapsack, weights: np.ndarray) -> list[np.ndarray]:
    """For each group, what each option adds to the weighted sum of the rows."""
    rows = np.flatnonzero(weights)
    groups = zip(knapsack.terms, knapsack.kinds[:, rows], strict=True)
    return [np.bincount(kinds, weights[rows], len(terms)) @ terms for terms, kinds in groups]


class Multipliers:
    """The unknowns are the first goal, the breach, each kind's value in each group, and each option's share."""

    def __init__(self, knapsack: Knapsack, tick: Callable[[], None] = lambda: None) -> None:
        self.knapsack, self.tick, self.cap = knapsack, tick, 0.0
        self.rows = np.zeros(0, dtype=np.intp)  # those in the programme

    def weights(self, cap: float | None = None) -> np.ndarray:
        """For the least first goal, with the second at most `cap`. Those of the first goal add up to one."""
        knapsack, is_goal = self.knapsack, self.knapsack.owner == 0
        weights = np.zeros(len(is_goal))
        weights[np.where(is_goal, knapsack.least, -np.inf).argmax()] = 1
        active = is_goal | (knapsack.owner == LIMIT) | ((knapsack.owner == 1) & (cap is not None))
        if active.sum() == 1:
            return weights
        highs, self.cap, fixed = self._highs, cap or 0.0, len(knapsack.terms) + len(self.sizes)
        for place in np.flatnonzero(knapsack.owner[self.rows] == 1):
            highs.changeRowBounds(fixed + place, -np.inf, self._room(self.rows[place]) if active.all() else np.inf)
        for turn in range(_MOST_ROUNDS):
            if turn % 4 == 3:
                self.tick()
            highs.run()
            solution = highs.getSolution()
            if not (solution.value_valid and solution.dual_valid):
                break
            duals = np.zeros(len(is_goal))
            duals[self.rows] = np.maximum(-np.array(solution.row_dual[fixed:]), 0) / self.scale[self.rows]
            if (total := duals[is_goal].sum()) > 0 and np.isfinite(duals).all():
                weights = duals * active / total
            values = np.array(solution.col_value[: 2 + len(self.sizes)])
            totals = knapsack.summed(np.split(values[2:] * self.sizes, self.starts[1:])) - self.cap * (
                knapsack.owner == 1
            )
            excess = np.where(active, totals / self.scale - np.where(is_goal, *values[:2]), 0)
            excess[self.rows] = 0
            if not (self._add_options(priced(knapsack, duals)) | self._add_rows(excess)):
                break
        return weights

    @cached_property
    def _highs(self) -> Any:
        from shaftopt.search.highs import linear_solver  # most merges never need it

        knapsack = self.knapsack
        self.highs = linear_solver(primal_feasibility_tolerance=_TOLERANCE, dual_feasibility_tolerance=_TOLERANCE)
        # The tolerances are absolute, so terms and rows are scaled to order one.
        sizes = [np.abs(terms).max(axis=1) for terms in knapsack.terms]
        self.sizes, self.starts = np.maximum(np.concatenate(sizes), 1e-300), np.cumsum([0, *map(len, sizes[:-1])])
        least = knapsack.summed([np.abs(terms).min(axis=1) for terms in knapsack.terms]) - knapsack.offset
        self.scale = np.maximum(least + np.abs(knapsack.offset), 1e-4 * (knapsack.summed(sizes) - knapsack.offset))
        for goal in range(knapsack.owner.max() + 1):
            self.scale[knapsack.owner == goal] = self.scale[knapsack.owner == goal].max(initial=0)
        self.scale[self.scale <= 0] = 1

        groups, count = len(sizes), len(self.sizes)
        self.highs.addVars(2, np.array([-np.inf, 0]), np.full(2, np.inf))
        self.highs.changeColsCost(2, np.arange(2), np.array([1, _PENALTY]))
        self.highs.addVars(count, np.full(count, -np.inf), np.full(count, np.inf))
        sides, starts = np.repeat([1.0, 0], [groups, count]), np.append(np.zeros(groups, int), np.arange(count))
        self.highs.addRows(groups + count, sides, sides, count, starts, 2 + np.arange(count), -np.ones(count))
        self.offered = [np.zeros(terms.shape[1], dtype=bool) for terms in knapsack.terms]
        for group, terms in enumerate(knapsack.terms):
            spread = np.arange(0, terms.shape[1], terms.shape[1] // _FIRST_OPTIONS + 1)
            self._offer(group, np.union1d(spread, terms.argmin(axis=1)))
        self._add_rows(np.where(knapsack.owner == 0, 2 + np.tanh(knapsack.least / self.scale), 0))
        return self.highs

    def _offer(self, group: int, options: np.ndarray) -> None:
        terms, count = self.knapsack.terms[group], len(options)
        kinds = self.starts[group] + np.arange(len(terms))
        values = np.vstack([np.ones(count), terms[:, options] / self.sizes[kinds, None]]).T.ravel()
        index = np.tile(np.append(group, len(self.offered) + kinds), count)
        zeros, starts = np.zeros(count), np.arange(count) * (len(terms) + 1)
        self.highs.addCols(count, zeros, zeros, zeros + np.inf, len(values), starts, index, values)
        self.offered[group][options] = True

    def _add_options(self, prices: list[np.ndarray]) -> bool:
        added = False
        for group, (price, offered) in enumerate(zip(prices, self.offered, strict=True)):
            if not offered[cheapest := price.argmin()] and price[cheapest] < price[offered].min() - _TOLERANCE:
                self._offer(group, np.array([cheapest]))
                added = True
        return added

    def _add_rows(self, excess: np.ndarray) -> bool:
        """Adds the rows that are broken most, but of those that end in the same group only one."""
        knapsack, broken = self.knapsack, np.flatnonzero(excess > _TOLERANCE)
        broken = broken[np.argsort(-excess[broken], kind="stable")]
        ends = (knapsack.kinds[::-1, broken] != 0).argmax(axis=0)
        rows = broken[np.sort(np.unique(ends, return_index=True)[1])[:_ROWS_A_ROUND]]
        for row in rows:
            kinds = (self.starts + knapsack.kinds[:, row])[knapsack.kinds[:, row] != 0]
            index = np.append(int(knapsack.owner[row] != 0), 2 + kinds)
            self.highs.addRow(
                -np.inf, self._room(row), len(index), index, np.append(-1, self.sizes[kinds] / self.scale[row])
            )
        self.rows = np.append(self.rows, rows)
        return len(rows) > 0

    def _room(self, row: int) -> float:
        return (self.cap * (self.knapsack.owner[row] == 1) - self.knapsack.offset[row]) / self.scale[row]
