"""A coupled problem's tables, for one choice of its shared variables."""

from collections.abc import Hashable
from functools import cached_property

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.coupled.plan import Plan
from shaftopt.search.cuts import Conditions, Cutter, Demand, Groups
from shaftopt.search.designs import Points
from shaftopt.search.discrete.knapsack import LIMIT, Knapsack
from shaftopt.search.problem import Limit, Values

Pairs = dict[int, np.ndarray]  # by group: which of its options may stand beside which of the next group's
_WIDEST_PAIRS = 1024  # options, beyond which a limit on two groups is only checked


class Common:
    """What all the spaces of a search share."""

    def __init__(self, plan: Plan) -> None:
        self.cutters, self.pairs = plan.cutters(), dict[Hashable, np.ndarray]()


class Space:
    """Tables are rows × groups × options, and a design is the index of an option in each group."""

    def __init__(self, plan: Plan, condition: Points, knapsack: Knapsack, common: Common) -> None:
        self.common = common
        self.plan, self.condition, self.knapsack = plan, condition, knapsack
        sizes = np.array([entries.shape[1] for entries in knapsack.entries])
        self.exists = np.arange(sizes.max()) < sizes[:, None]
        table = np.stack([own[:, np.arange(sizes.max()) % own.shape[1]] for own in knapsack.entries], axis=1)
        self.goals = [table[knapsack.owner == goal] for goal in range(len(plan.goals))]  # each the largest of its rows
        self.sums = table[knapsack.owner == LIMIT]
        own = plan.pairs.items() if sizes.max() <= _WIDEST_PAIRS else ()
        self._unpaired = [(group, limits) for (group, shared), limits in own if shared is None]
        self.judged: set[bytes] = set()  # designs that the true problem has seen
        self._conditions: dict[tuple[Demand, ...], Conditions] = {}

    @cached_property
    def groups(self) -> Groups:
        names, width = self.plan.split.groups, self.exists.shape[1]
        options = zip(names, self.knapsack.options, strict=True)
        point = {name: np.resize(own[name], width) for group, own in options for name in group}
        return Groups(names, self.condition | point, width)

    @cached_property
    def seeks_ties(self) -> bool:
        """Designs that tie on one goal are few, and so worth comparing, where no two options of a group tie."""
        if len(self.goals) > 1 or len(self.goals[0]) > 1:
            return False
        return all(len(np.unique(own[0])) == own.shape[1] for own in self.knapsack.entries)

    @cached_property
    def cutter(self) -> Cutter:
        return self.common.cutters(self.groups)

    def conditions(self, demands: tuple[Demand, ...]) -> Conditions:
        if demands not in self._conditions:
            self._conditions[demands] = self.cutter(demands) if demands else Conditions()
        return self._conditions[demands]

    @cached_property
    def demands(self) -> dict[Limit, Demand]:
        """The limits that conditions may hold."""
        problem, values = self.plan.problem, self.plan.problem.bind(self.groups.point)
        return {
            limit: Demand(limit.key, limit.sense, float(np.ravel(values(limit.bound))[0]))
            for limit in self.plan.rest
            if limit.sense != "equal" and not self.groups.touched(problem.depends(limit.bound))
        }

    @cached_property
    def pairs(self) -> Pairs:
        """At first only those that other choices of the shared variables have too, as many choices need no more."""
        pairs = Pairs()
        for (group, shared), limits in self.plan.pairs.items() if self.exists.shape[1] <= _WIDEST_PAIRS else ():
            if shared is None:
                continue
            options = (
                own.tobytes()
                for one in self.plan.split.groups[group : group + 2]
                for own in map(self.groups.point.__getitem__, one)
            )
            key = group, *((name, int(self.condition[name])) for name in shared), *options
            if key not in self.common.pairs:
                self.common.pairs[key] = self._held(group, limits)
            _restrict(pairs, group, self.common.pairs[key])
        return pairs

    def complete_pairs(self) -> bool:
        """Whether that added any."""
        added = [_restrict(self.pairs, group, self._held(group, limits)) for group, limits in self._unpaired]
        self._unpaired = []
        return any(added)

    def _held(self, group: int, limits: tuple[Limit, ...]) -> np.ndarray:
        held = np.broadcast_to(scoring.all_hold(self._crossed, limits), (self.groups.width,) * 2)
        return held.T if group % 2 else held

    @cached_property
    def _crossed(self) -> Values:
        return self.plan.problem.bind(self.groups.crossed(0))

    def points(self, designs: np.ndarray) -> Points:
        return self.knapsack.points(designs.T)

    def nearest(self, points: Points) -> np.ndarray:
        """The design that is most like the first of these, which may be of another space."""
        steps = [[np.abs(self.groups.point[name] - points[name][0]) for name in own] for own in self.groups.names]
        return np.array([np.sum(own, axis=0).argmin() for own in steps])

    def objectives(self, designs: np.ndarray, otherwise: np.ndarray) -> np.ndarray:
        """Designs × goals. A goal that is no sum takes its entry of `otherwise`."""
        groups, found = np.arange(designs.shape[1]), np.tile(otherwise, (len(designs), 1))
        for goal, rows in enumerate(self.goals):
            if len(rows):
                found[:, goal] = rows[:, groups, designs].sum(axis=2).max(axis=0)
        return found


def _restrict(pairs: Pairs, group: int, held: np.ndarray) -> bool:
    if restricts := not held.all():
        pairs[group] = pairs.get(group, True) & held
    return restricts
