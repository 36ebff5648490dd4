"""Visits the nodes in order of their bounds, until none is left or the budget is spent."""

import heapq
from itertools import count

import numpy as np

from shaftopt.search.coupled.archive import Archive
from shaftopt.search.coupled.bounding import Bounded, bounded
from shaftopt.search.coupled.branching import WIDEST_BEAM, children, looseness
from shaftopt.search.coupled.exploring import MOST_STEPS, explore
from shaftopt.search.coupled.judging import Judge
from shaftopt.search.coupled.listed import count_under
from shaftopt.search.coupled.node import Node
from shaftopt.search.coupled.plan import Plan
from shaftopt.search.coupled.separation import add_tailored, wake
from shaftopt.search.coupled.settling import settle
from shaftopt.search.coupled.space import Common, Space
from shaftopt.search.designs import Designs, Points
from shaftopt.search.discrete.conditions import Conditions
from shaftopt.search.discrete.knapsack import NotFinite
from shaftopt.search.task import Outcome, Task, choice_count, claim, spell, stopped

# Work is counted, not timed, so that an answer is the same on any machine. A unit is one round of a node.
MOST_WORK = 6000
_EVALUATIONS_A_UNIT, _SUMS_A_UNIT = 100, 100_000
_MOST_UNEXPLAINED = 20_000  # designs that break only limits with no cut, after which such a limit is taken to bind
_ROUNDS = 6  # of bounding a node, before it is divided
_EXPLORING = 1.3  # good designs are sought afresh each time the count of rounds has grown by this factor
_FIRST_BEAM = 1000
_LISTABLE = 10**6  # designs under the threshold; the rows leave so few of these that listing beats dividing
_SHALLOW = 0.004  # a cut at the programme's answer that is no deeper is left to the listed designs
_HOPELESS = 0.05  # looser than this, the answer is too far from any real design to cut at
_DOING = "Branch and bound"


def search(task: Task, plan: Plan, budget: float, seeds: Points, bounding: bool) -> tuple[Outcome, bool]:
    """For one case: the best designs met, if any; and whether every limit that was broken gave cuts.

    `seeds` are designs to start from, and `bounding` says that they are the exact answer of a relaxation.
    """
    tree = _Tree(task, plan)
    try:
        proved = tree.run(seeds, bounding, budget)
    except (NotFinite, np.linalg.LinAlgError):
        return Outcome(tree.points or seeds, "heuristic", ""), False
    except KeyboardInterrupt:
        if not tree.points and not task.options.is_late:
            raise
        return stopped(tree.points, _DOING, tree.bounds), True
    done = f"Searched the {spell(choice_count(task.problem))} designs by branch and bound"
    if not proved:
        method = f"{done}, but too many were left to follow."
        return Outcome(tree.points, "heuristic", method, bounds=tree.bounds), tree.judge.has_cuts
    none_fits = not len(tree.archive.goals) and task.problem.cases == 1
    return Outcome(tree.points, "exact", f"{done}, which proves that {claim(task.problem, none_fits)}."), True


class _Tree:
    def __init__(self, task: Task, plan: Plan) -> None:
        self.task, self.plan = task, plan
        self.archive = Archive(task, plan.goals)
        self.judge = Judge(task, plan, self.archive)
        self.waiting: list[tuple[float, int, Node | int]] = []  # a number is a choice of the shared variables
        self.order, self.common = count(), Common(plan)
        self.rounds = self.sums = self.next_exploring = 0
        self.floor = -np.inf  # of all that waits, and of the node in hand

    @property
    def work(self) -> float:
        return self.rounds + self.sums / _SUMS_A_UNIT + self.judge.evaluated / _EVALUATIONS_A_UNIT

    @property
    def points(self) -> Points:
        return self.archive.designs.points if self.archive.designs else {}

    @property
    def bounds(self) -> dict[int, float]:
        """On the problem's first goal, if that is the one by which the nodes are bounded."""
        if self.plan.goals[0] or self.floor == -np.inf:
            return {}
        return {int(self.task.cases[0]): float(self.archive.goals[:, 0].min(initial=self.floor))}

    def run(self, seeds: Points, bounding: bool, budget: float) -> bool:
        task, plan = self.task, self.plan
        if judged := self.judge.evaluate(seeds)[0] if seeds else None:
            self.archive.add(judged)
        low, high = self._unsettled(judged if bounding else None)
        choices = Conditions(plan.problem, plan.split, task.cases[0], task.check_time)
        floors = choices.floors() if len(choices) > _ROUNDS else np.full(len(choices), -np.inf)
        for index in np.flatnonzero(floors < np.inf).tolist():
            self._wait(floors[index], index)
        while self.waiting:
            self.floor = self.waiting[0][0]
            if (self.work >= budget and self.points) or self.judge.unexplained >= _MOST_UNEXPLAINED:
                return False
            if self.work > _ROUNDS:
                best = None if plan.goals[0] else self.archive.goals[:, 0].min(initial=np.inf)
                task.report(_DOING, min(self.work / budget, 1), best, *self.bounds.values())
            task.check_time()
            floor, _, next_one = heapq.heappop(self.waiting)
            if floor > self.archive.ceiling(low, high):
                return True
            for node in (
                self._visit(next_one) if isinstance(next_one, Node) else self._root(choices, next_one, low, high)
            ):
                node.low[0] = max(node.low[0], floor)
                self._wait(node.low[0], node)
        return True

    def _unsettled(self, seeds: Designs | None) -> tuple[np.ndarray, np.ndarray]:
        """The ranges of the goals. Wherever a relaxation's front of two goals fits, it is the true front."""
        low, high = np.full(len(self.plan.goals), -np.inf), np.full(len(self.plan.goals), np.inf)
        if seeds and len(low) == 2 and not seeds.fits.all():
            second = seeds.objectives[:, self.plan.goals[1]]
            low[1] = second[~seeds.fits].min() - 1e-9 * abs(second[~seeds.fits].min())
            high[1] = second[second > second[~seeds.fits].max()].min(initial=np.inf)
        return low, high

    def _root(self, choices: Conditions, index: int, low: np.ndarray, high: np.ndarray) -> list[Node]:
        if not (knapsack := choices.table(index)):
            return []
        space = Space(self.plan, choices[index], knapsack, self.common)
        evenly = space.exists / space.exists.sum(axis=1, keepdims=True)
        root = Node(space, space.exists, low, high, evenly, _FIRST_BEAM).copy()
        root.low[0] = space.goals[0].min(axis=2).sum(axis=1).max()
        return [root]

    def _wait(self, floor: float, node: Node | int) -> None:
        heapq.heappush(self.waiting, (floor, -next(self.order), node))

    def _visit(self, node: Node) -> list[Node]:
        """What is left of the node."""
        for last in (False,) * _ROUNDS + (True,):
            self.task.check_time()
            self.judge.equip(node)
            if node.costs is not None and node.has_unknowns and not node.is_small:
                self._explore(node)
            self.rounds += 1
            is_new = node.costs is None
            if not (found := bounded(node, self.archive)):
                return []
            # Its first bound may put it behind another. But now and then it goes on, to find a ceiling for them all.
            if is_new and self._has_rival(node) and (len(self.archive.goals) or self.rounds % _ROUNDS):
                break
            if not last and (node.space.complete_pairs() or (is_new and node.has_unknowns and not node.is_small)):
                continue
            if (size := count_under(found)) <= _LISTABLE:
                node.beam = max(node.beam, min(size, WIDEST_BEAM))
            else:
                loose = 0 if node.unexplored else looseness(node, found)
                if not last and self._refutes_guess(node, found, loose):
                    continue
                if loose:
                    return children(node, found, overflowed=True)
            reached, whole, gained, sums = settle(node, found, self.judge)
            self.sums += sums
            if whole and reached >= found.threshold:
                return []
            if whole:
                node.low[0] = max(node.low[0], reached)
            if last or not gained:
                return children(node, found, overflowed=whole)
            if self._has_rival(node):
                break
        return [node]

    def _has_rival(self, node: Node) -> bool:
        """Whether another choice of the shared variables has a lower bound on the one goal."""
        return len(node.low) == 1 and any(
            floor < node.low[0] and getattr(other, "space", None) is not node.space
            for floor, _, other in self.waiting[:1]
        )

    def _refutes_guess(self, node: Node, found: Bounded, loose: float) -> bool:
        """Whether the node gains a condition from the programme's answer."""
        if not self.judge.evaluated:
            return self.judge.judge(node, found.guess[None])
        if loose > _HOPELESS:
            return False
        return add_tailored(node, found.guess, max(loose, _SHALLOW)) or (not loose and wake(node, found.guess))

    def _explore(self, node: Node) -> None:
        """With one goal and a ceiling, a new node needs it only for its tailored cuts."""
        is_due = self.rounds > self.next_exploring
        if not is_due and len(node.low) == len(self.archive.goals) == 1 and not node.conditions.tailors:
            if node.unexplored:
                wake(node, node.reference.argmax(axis=1))
            node.unexplored = False
        elif is_due or node.unexplored:
            steps, sums = explore(node, self.judge)
            self.rounds, self.sums = self.rounds + steps, self.sums + sums
            self.next_exploring = int(_EXPLORING * self.rounds) + MOST_STEPS
