"""Sifts designs by the conditions, and evaluates those that are left on the true problem."""

from collections.abc import Iterable

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.coupled.archive import Archive
from shaftopt.search.coupled.node import Node
from shaftopt.search.coupled.plan import Plan
from shaftopt.search.coupled.space import Space
from shaftopt.search.cuts import Capacities, Cones, Cut, Demand, Unknowns, solve
from shaftopt.search.designs import evaluate, variables_of
from shaftopt.search.task import Task

_MOST_PRIVATE = 4  # cuts in a node that each bring unknowns of their own
_DEEPER = 1.5  # such a cut is news if it is this much deeper, at its design, than the node's own


class Judge:
    """A limit's conditions are tabulated only once some design has broken it, as most limits never bind."""

    def __init__(self, task: Task, plan: Plan, archive: Archive) -> None:
        self.problem, self.plan, self.archive = task.problem, plan, archive
        self.binding: set[str] = set()  # the keys of the bounds of those limits
        self.unheld: set[str] = set()  # the keys of limits that were broken, and have no conditions
        self.evaluated = self.unexplained = 0  # designs; and those that broke only such limits
        self.sifted = 0  # designs × the conditions that they were tried against

    def equip(self, node: Node) -> None:
        """Gives a node the conditions of the limits that bind, and of its ranges of the goals that are no sums."""
        space, ranges = node.space, []
        for index, rows, high in zip(self.plan.goals, space.goals, node.high.tolist(), strict=True):
            if not len(rows) and high < np.inf:
                goal = self.problem.goals[index]
                ranges.append(Demand(goal.key, "min", -high) if goal.maximise else Demand(goal.key, "max", high))
        limits = tuple(demand for limit, demand in space.demands.items() if limit.bound in self.binding)
        node.conditions = space.conditions(limits) + space.cutter(ranges) if ranges else space.conditions(limits)

    def unseen(self, space: Space, designs: np.ndarray) -> np.ndarray:
        return np.array([key not in space.judged for key in _keys(designs)], dtype=bool)

    def unrefuted(self, conditions: Iterable[Cut | Cones | Capacities], designs: np.ndarray) -> np.ndarray:
        """The indices of the designs that keep these, each taken at its own unknowns."""
        left, solved = np.arange(len(designs)), dict[Unknowns | None, np.ndarray]()
        for one in conditions:
            if not len(left):
                break
            if one.unknowns not in solved:
                solved[one.unknowns] = solve(one.unknowns, designs)
            self.sifted += len(left)
            if (broken := one.excess(designs, solved[one.unknowns]) > 0).any():
                kept = np.flatnonzero(~broken)
                left, designs, solved = left[kept], designs[kept], {key: own[kept] for key, own in solved.items()}
        return left

    def cuts_at(self, node: Node, design: np.ndarray) -> list[Cut]:
        """Those that a design breaks, which the node takes too where they are news."""
        cuts, groups = [], np.arange(len(design))
        for cones in node.conditions.cones:
            cuts += cones.deepest(groups, design, solve(cones.unknowns, design[None]).repeat(len(design), axis=0), 0)
        if not cuts:
            cuts = [cut for tailor in node.conditions.tailors for cut in tailor(design) if excess(cut, design) > 0]
        self.take(node, cuts, design)
        return cuts

    def take(self, node: Node, cuts: list[Cut], design: np.ndarray) -> None:
        private = {cut: excess(cut, design) for cut in node.cuts if cut.is_private} if cuts else {}
        least = _DEEPER * max([0, *private.values()])
        news = [cut for cut in cuts if not cut.is_private or excess(cut, design) > least]
        crowded = len(private) >= _MOST_PRIVATE and any(cut.is_private for cut in news)
        stale = min(private, key=private.__getitem__) if crowded else None
        node.hold((*(cut for cut in node.cuts if cut is not stale), *news))

    def judge(self, node: Node, designs: np.ndarray) -> bool:
        """Whether the archive gained, or another limit was found to bind."""
        space, known = node.space, len(self.binding)
        space.judged.update(_keys(designs))
        points = variables_of(self.problem, space.points(designs))
        values = self.problem.bind(points)
        judged = evaluate(self.problem, points, values)
        self.evaluated += len(designs)
        unexplained = ~judged.fits
        broken = {} if judged.fits.all() else {one: ~scoring.holds(values, one) for one in space.demands}
        broken = {limit: misses for limit, misses in broken.items() if np.any(misses)}
        self.binding.update(limit.bound for limit in broken)
        if len(self.binding) > known:
            self.equip(node)
        for limit, misses in broken.items():
            if limit.key in node.conditions.unheld:
                self.unheld.add(limit.key)
            else:
                unexplained &= ~misses
        self.unexplained += int(unexplained.sum())
        return self.archive.add(judged) or len(self.binding) > known


def tailored(node: Node, design: np.ndarray, depth: float) -> list[Cut]:
    """The cuts made for a design that it breaks by this much more than it does the node's own."""
    cuts = [cut for tailor in node.conditions.tailors for cut in tailor(design)]
    known = max([0, *(excess(cut, design) for cut in node.cuts if cuts)])
    return [cut for cut in cuts if excess(cut, design) > 1.2 * known + depth]


def wake(node: Node, design: np.ndarray, depth: float = 0) -> bool:
    """Whether the node took up the unknowns of any condition that a design breaks by this much."""
    asleep = [one for one in (*node.conditions.capacities, *node.conditions.cones) if not node.follows(one)]
    woken = [one.unknowns for one in asleep if excess(one, design) > depth]
    node.hold(node.cuts, woken)
    return bool(woken)


def excess(cut: Cut | Cones | Capacities, design: np.ndarray) -> float:
    return float(cut.excess(design[None], solve(cut.unknowns, design[None]))[0])


def _keys(designs: np.ndarray) -> list[bytes]:
    return np.ascontiguousarray(designs, dtype=np.int16).view(f"V{2 * designs.shape[1]}").ravel().tolist()
