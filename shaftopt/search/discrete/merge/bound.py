"""A Lagrangian bound on the designs that complete a partial one, for one goal or two."""

import numpy as np

from shaftopt.search.discrete.merge.multipliers import priced
from shaftopt.search.discrete.merge.stages import Stages

_ROUNDING = 2e-14


class Bound:
    """A design is wanted only if it is at or below one of some corners, in both goals.

    Corners are corners × 2, rising in the second goal and falling in the first. One goal has one, whose second is 0.
    """

    def __init__(self, stages: Stages, weights: np.ndarray) -> None:
        knapsack, rows = stages.knapsack, np.flatnonzero(weights)
        prices = priced(knapsack, weights)
        least = np.array([price.min() for price in prices])
        self.extra = [price - own for price, own in zip(prices, least, strict=True)]  # each option's reduced cost
        size = np.abs(knapsack.offset) @ weights + np.abs(least).sum()
        self.rounding = _ROUNDING * size
        # No design that fits has a lower sum of its goals, each times its share.
        self.lowest = float(least.sum() + knapsack.offset @ weights)
        by_goal = weights[rows] * (knapsack.owner[rows] == np.arange(2)[:, None])
        self.shares = by_goal.sum(axis=1)
        # A row that is complete is held exactly, and leaves the bound.
        self.stages = []
        for index, stage in enumerate(stages):
            going = stages.last[rows] > index
            at, own = np.searchsorted(stage.firsts, stages.place[rows[going]], "right") - 1, weights[rows[going]]
            rest = own @ stage.shift[at] + least[index + 1 :].sum()
            self.stages.append((np.bincount(stage.column[at], own), rest, by_goal @ going))

    def first_slack(self, corners: np.ndarray) -> float:
        return float((corners @ self.shares).max() - self.lowest + self.rounding)

    def affordable(self, slack: float) -> list[np.ndarray]:
        """Each group's options of no higher reduced cost, and always its cheapest."""
        return [np.flatnonzero(extra <= max(slack, 0)) for extra in self.extra]

    def slack(self, index: int, columns: list[np.ndarray], floors: list[np.ndarray], corners: np.ndarray) -> np.ndarray:
        """The reduced cost that each partial design can still afford, given floors on its goals; or -inf."""
        weights, rest, shares = self.stages[index]
        slack = allowance(corners, shares, floors) + (self.rounding - rest)
        for column in np.flatnonzero(weights):
            slack -= weights[column] * columns[column]
        return slack


def allowance(corners: np.ndarray, shares: np.ndarray, floors: list[np.ndarray]) -> np.ndarray:
    """The highest weighted sum of the goals at any corner that is above these floors on them; or -inf."""
    tops = np.append(np.maximum.accumulate((corners @ shares)[::-1])[::-1], -np.inf)
    corner = np.searchsorted(corners[:, 1], floors[1]) if len(floors) > 1 else 0
    return np.where(floors[0] <= np.append(corners[:, 0], -np.inf)[corner], tops[corner], -np.inf)
