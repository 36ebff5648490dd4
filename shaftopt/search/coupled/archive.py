"""The best designs so far, and the ceilings that they set on any design that is still worth finding."""

import numpy as np

from shaftopt.search.designs import Designs, best, distinct, join
from shaftopt.search.pareto import nondominated_columns
from shaftopt.search.problem import Array
from shaftopt.search.task import Task

CLEARLY = 1e-10  # the share by which a design must be better; far above the rounding of a weighted sum
ROUNDING = 1e-12


class Archive:
    """Goals are in the order of the plan."""

    def __init__(self, task: Task, order: tuple[int, ...]) -> None:
        self.task, self.order = task, list(order)
        self.designs: Designs | None = None  # the closest, until one fits
        self.goals = np.zeros((0, len(order)))  # of those that fit

    def add(self, designs: Designs) -> bool:
        """Whether any of them that fits was kept."""
        if old := self.designs:
            if len(self.goals) and not designs.fits.any():
                return False
            objectives, shortfall = np.vstack([old.objectives, designs.objectives]), [old.shortfall, designs.shortfall]
            designs = Designs(join([old.points, designs.points]), objectives, np.concatenate(shortfall))
        if self.task.keep > 1:
            designs = designs[distinct(designs.points)]
        self.designs = best(self.task.problem, designs, self.task.keep)
        before, self.goals = self.goals, self.designs.objectives[self.designs.fits][:, self.order]
        return not np.array_equal(before, self.goals)

    def corners(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """Points of which a design within these ranges must lie under one, or be beaten (local upper bounds).

        With several goals they form a staircase, in rising order of the second. Each step starts where the last ends.
        """
        if len(low) == 1:
            ceiling = nudged(self.goals.max(), -CLEARLY) if len(self.goals) == self.task.keep else np.inf
            return np.array([[min(high[0], ceiling)]])
        # A design counts only if it is no worse, in every further goal, than all that the ranges allow.
        rivals = self.goals[(self.goals[:, 2:] <= nudged(low[2:], CLEARLY)).all(axis=1)]
        is_sorted = self.order == [0, 1]
        rivals = rivals[::-1] if is_sorted else rivals[nondominated_columns([rivals[:, 1], rivals[:, 0]])]
        steps = nudged(rivals[:, :2], -CLEARLY)
        first = np.searchsorted(steps[:, 1], low[1], side="right")
        last = max(first, np.searchsorted(steps[:, 1], high[1]))
        corners = np.tile(high, (last - first + 1, 1))
        corners[:, 0] = np.minimum(np.append(np.inf, steps[:, 0])[first : last + 1], high[0])
        corners[:-1, 1] = steps[first:last, 1]
        return corners

    def ceiling(self, low: np.ndarray, high: np.ndarray) -> float:
        """The first goal of any design that is still worth finding, or that ties, is at most this."""
        return nudged(self.corners(low, high)[:, 0].max(), 2 * CLEARLY) if len(low) == 1 else np.inf

    def unbeaten(self, goals: np.ndarray, low: np.ndarray, high: np.ndarray, ties: bool) -> np.ndarray:
        """Of designs × goals within these ranges. A tie on a single goal may stand."""
        corners = self.corners(low, high)
        if len(low) == 1:
            return goals[:, 0] <= nudged(corners[0, 0], 2 * CLEARLY * ties)
        return goals[:, 0] <= corners[np.searchsorted(corners[:-1, 1], goals[:, 1], side="right"), 0]


def nudged(value: Array, share: float) -> Array:
    """Raised by this share of its size."""
    return value * (1 + share * np.sign(value))
