"""Evaluates designs on the true problem, and learns from them which limits bind."""

from collections import Counter

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.coupled.archive import Archive
from shaftopt.search.coupled.node import Node
from shaftopt.search.coupled.plan import Plan
from shaftopt.search.coupled.space import Space
from shaftopt.search.cuts import Demand
from shaftopt.search.designs import Designs, Points, evaluate, variables_of
from shaftopt.search.problem import Limit
from shaftopt.search.task import Task

_AT_ONCE = 64  # limits × spaces that are taken to bind on the word of one batch


class Judge:
    """A limit's conditions are tabulated only once some design has broken it, as most limits never bind."""

    def __init__(self, task: Task, plan: Plan, archive: Archive) -> None:
        self.problem, self.plan, self.archive = task.problem, plan, archive
        self.binding: set[str] = set()  # the keys of the bounds of those limits
        self.has_cuts = True  # for every limit that was broken
        self.evaluated = self.unexplained = 0  # designs; and those that broke only limits with no conditions

    def equip(self, node: Node) -> None:
        """Gives a node the conditions of the limits that bind, and of its ranges of the goals that are no sums."""
        space = node.space
        node.conditions = space.conditions(
            tuple(one for limit, one in space.demands.items() if limit.bound in self.binding)
        )
        for place, (index, high) in enumerate(zip(self.plan.goals, node.high.tolist(), strict=True)):
            if not len(space.goals[place]) and high < np.inf:
                goal = self.problem.goals[index]
                demand = Demand(goal.key, "min", -high) if goal.maximise else Demand(goal.key, "max", high)
                node.conditions += space.cutter([demand]).of_goal(place, high)

    def unseen(self, space: Space, designs: np.ndarray) -> np.ndarray:
        return np.array([key not in space.judged for key in _keys(designs)], dtype=bool)

    def evaluate(self, points: Points) -> tuple[Designs, dict[Limit, np.ndarray]]:
        """With the designs that break each limit which ties the groups together."""
        values = self.problem.bind(points)
        judged = evaluate(self.problem, points, values)
        self.evaluated += len(judged)
        misses = {} if judged.fits.all() else {limit: ~scoring.holds(values, limit) for limit in self.plan.rest}
        broken = {limit: own for limit, own in misses.items() if np.any(own)}
        # Each costs time in every space, so where they are many the smallest come first. They may be all that bind.
        sizes, spent = Counter(limit.bound for limit in self.plan.rest), 0
        for bound in sorted({limit.bound for limit in broken} - self.binding, key=lambda one: (sizes[one], one)):
            if spent and (spent + sizes[bound]) * self.plan.split.conditions > _AT_ONCE:
                break
            spent += sizes[bound]
            self.binding.add(bound)
        return judged, broken

    def judge(self, node: Node, designs: np.ndarray) -> bool:
        """Whether the archive gained, or another limit was found to bind."""
        space, known = node.space, len(self.binding)
        space.judged.update(_keys(designs))
        judged, broken = self.evaluate(variables_of(self.problem, space.points(designs)))
        if len(self.binding) > known:
            self.equip(node)
        unexplained = ~judged.fits
        for limit, misses in broken.items():
            if limit in space.demands and limit.key not in node.conditions.unheld:
                unexplained &= ~misses
            else:
                self.has_cuts = False
        self.unexplained += int(unexplained.sum())
        return self.archive.add(judged) or len(self.binding) > known


def _keys(designs: np.ndarray) -> list[bytes]:
    return np.ascontiguousarray(designs, dtype=np.int16).view(f"V{2 * designs.shape[1]}").ravel().tolist()
