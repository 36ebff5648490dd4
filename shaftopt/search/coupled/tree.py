"""Visits the nodes in order of their bounds, until none is left or the budget is spent."""

import heapq
from itertools import count, islice

import numpy as np

from shaftopt.search.coupled.archive import Archive
from shaftopt.search.coupled.bounding import Bounded, bounded
from shaftopt.search.coupled.branching import WIDEST_BEAM, children, looseness
from shaftopt.search.coupled.exploring import trials
from shaftopt.search.coupled.judging import Judge, excess, tailored, wake
from shaftopt.search.coupled.listed import count_under, designs_under
from shaftopt.search.coupled.node import Node
from shaftopt.search.coupled.plan import Plan
from shaftopt.search.coupled.space import Space
from shaftopt.search.designs import Designs, Points, evaluate
from shaftopt.search.discrete.knapsack import NotFinite, Relaxation, tabulate
from shaftopt.search.pareto import nondominated
from shaftopt.search.task import Outcome, Task, choice_count, claim, spell, stopped

# Work is counted, not timed, so that an answer is the same on any machine. A unit is one round of a node.
MOST_WORK = 4000
_EVALUATIONS_A_UNIT, _SUMS_A_UNIT = 200, 100_000
_MOST_UNEXPLAINED = 20_000  # designs that break only limits with no cut, after which such a limit is taken to bind
_ROUNDS, _GUESSES = 6, 10  # of bounding a node before it is divided; and of seeking good designs in it
_EXPLORING = 1.3  # good designs are sought afresh each time the count of rounds has grown by this factor
_PATIENCE = 3  # guesses in a row that gain nothing
_FIRST_BEAM, _FIRST_BATCH, _LARGEST_BATCH = 2000, 32, 4096
_LISTABLE = 10**7  # designs under the threshold; the rows leave so few of these that listing beats dividing
_MOST_REFUTED = 12
_DOING = "Branch and bound"


def search(task: Task, plan: Plan, budget: float, seeds: Points, bounding: bool) -> tuple[Outcome, bool]:
    """For one case: the best designs met, if any; and whether every limit that was broken gave cuts.

    `seeds` are designs to start from, and `bounding` says that they are the exact answer of a relaxation.
    """
    tree = _Tree(task, plan)
    try:
        proved = tree.run(evaluate(task.problem, seeds) if seeds else None, bounding, budget)
    except NotFinite:
        return Outcome(seeds, "heuristic", ""), False
    except KeyboardInterrupt:
        if tree.archive.designs is None:
            raise
        return stopped(tree.archive.designs.points, _DOING), True
    points = tree.archive.designs.points if tree.archive.designs else {}
    done = f"Searched the {spell(choice_count(task.problem))} designs by branch and bound"
    if not proved:
        return Outcome(points, "heuristic", f"{done}, but {tree.what_is_left()}."), not tree.judge.unheld
    none_fits = not len(tree.archive.goals) and task.problem.cases == 1
    return Outcome(points, "exact", f"{done}, which proves that {claim(task.problem, none_fits)}."), True


class _Tree:
    def __init__(self, task: Task, plan: Plan) -> None:
        self.task, self.plan = task, plan
        self.archive = Archive(task, plan.goals)
        self.judge = Judge(task, plan, self.archive)
        self.waiting: list[tuple[float, int, Node]] = []
        self.order = count()
        self.rounds = self.sums = self.next_exploring = 0

    @property
    def work(self) -> float:
        return self.rounds + (self.sums + self.judge.sifted) / _SUMS_A_UNIT + self.judge.evaluated / _EVALUATIONS_A_UNIT

    def what_is_left(self) -> str:
        best = self.archive.goals[:1, 0]
        if len(self.plan.goals) > 1 or not best.any() or not self.waiting:
            return "too many were left to follow, so nothing is proved"
        gap = max(np.ceil(1e4 * (best[0] - self.waiting[0][0]) / abs(best[0])) / 100, 0)
        return f"too many were left to follow. No design is better by more than {gap:g} %"

    def run(self, seeds: Designs | None, bounding: bool, budget: float) -> bool:
        plan, (low, high) = self.plan, self._unsettled(seeds if bounding else None)
        if seeds:
            self.archive.add(seeds)
        for condition in plan.split.choices(plan.problem, self.task.cases[0]):
            if knapsack := tabulate(plan.problem, plan.split, condition, Relaxation()):
                space = Space(plan, condition, knapsack)
                evenly = space.exists / space.exists.sum(axis=1, keepdims=True)
                root = Node(space, space.exists, low, high, evenly, _FIRST_BEAM).copy()
                root.low[0] = space.goals[0].min(axis=2).sum(axis=1).max()
                self._wait(root)
        while self.waiting and self.work < budget and self.judge.unexplained < _MOST_UNEXPLAINED:
            for child in self._visit(heapq.heappop(self.waiting)[2]):
                self._wait(child)
            if self.work > _ROUNDS:
                self.task.report(_DOING, min(self.work / budget, 1))
        return not self.waiting

    def _unsettled(self, seeds: Designs | None) -> tuple[np.ndarray, np.ndarray]:
        """The ranges of the goals. Wherever a relaxation's front of two goals fits, it is the true front."""
        low, high = np.full(len(self.plan.goals), -np.inf), np.full(len(self.plan.goals), np.inf)
        if seeds and len(low) == 2 and not seeds.fits.all():
            second = seeds.objectives[:, self.plan.goals[1]]
            low[1] = second[~seeds.fits].min() - 1e-9 * abs(second[~seeds.fits].min())
            high[1] = second[second > second[~seeds.fits].max()].min(initial=np.inf)
        return low, high

    def _wait(self, node: Node) -> None:
        heapq.heappush(self.waiting, (node.low[0], -next(self.order), node))

    def _visit(self, node: Node) -> list[Node]:
        """What is left of the node."""
        for last in (False,) * _ROUNDS + (True,):
            self.judge.equip(node)
            if node.has_unknowns and not node.is_small and (node.unexplored or self.rounds > self.next_exploring):
                self._explore(node)
            self.rounds += 1
            if not (found := bounded(node, self.archive)):
                return []
            if (size := count_under(found)) <= _LISTABLE:
                node.beam = max(node.beam, min(size, WIDEST_BEAM))
            else:
                loose = 0 if node.unexplored else looseness(node, found)
                if not last and self._refutes_guess(node, found, loose):
                    continue
                if loose:
                    return children(node, found, overflowed=True)
            reached, listed_all, gained = self._list(node, found)
            if listed_all and reached >= found.threshold:
                return []
            if listed_all:
                node.low[0] = max(node.low[0], reached)
            if last or not gained:
                return children(node, found, overflowed=listed_all)
            if len(node.low) == 1 and self.waiting and self.waiting[0][2].space is not node.space:
                break
        return [node]

    def _refutes_guess(self, node: Node, found: Bounded, loose: float) -> bool:
        """Whether the node gains a condition from the programme's answer."""
        if not self.judge.evaluated:
            return self.judge.judge(node, found.guess[None])
        held = node.cuts
        self.judge.take(node, tailored(node, found.guess, max(loose, 0.004)), found.guess)
        return node.cuts != held or (not loose and wake(node, found.guess))

    def _explore(self, node: Node) -> None:
        self.next_exploring, last = int(_EXPLORING * self.rounds) + 2 * _GUESSES, None
        for step, (last, found, settled) in enumerate(islice(trials(node, self.archive), _GUESSES), 1):
            self.rounds += 1
            if settled or step == _GUESSES:
                known = len(self.archive.goals)
                self._list(last, found)
                self.judge.equip(node)
                if known or len(self.archive.goals):
                    break
        if node.unexplored and last:
            fresh = [cut for tailor in node.conditions.tailors for cut in tailor(found.guess)]
            fresh = [cut for cut in fresh if excess(cut, found.guess) > -0.1]
            kept = [cut for cut in last.cuts if cut not in node.cuts and not cut.is_private]
            kept = [cut for cut in kept if not cut.unknowns or excess(cut, found.guess) > -0.5]
            node.hold((*(cut for cut in node.cuts if not cut.is_private), *kept, *fresh))
            wake(node, found.guess, -0.1)
            node.costs, node.reference = last.costs, last.reference
        node.unexplored = False

    def _list(self, node: Node, found: Bounded) -> tuple[float, bool, bool]:
        """Judges the cheapest designs.

        Gives the cost below which they were listed, whether all were dealt with, and whether anything was gained.
        """
        space, ties, judge, held = node.space, node.space.seeks_ties, self.judge, node.cuts
        most = found.with_ties if ties else found.threshold
        designs, reached, sums = designs_under(found, most, node.beam)
        self.sums += sums
        goals = space.objectives(designs, node.low)
        waiting = np.flatnonzero(self.archive.unbeaten(goals, node.low, node.high, ties))
        exact = [*(cut for cut in node.cuts if cut.unknowns), *node.conditions.capacities]
        waiting = waiting[judge.unrefuted(exact, designs[waiting])]
        waiting = waiting[np.argsort(goals[waiting, 0], kind="stable")]
        batch, gained, refuted = _FIRST_BATCH, False, 0
        while len(waiting) and batch <= _LARGEST_BATCH and refuted < _MOST_REFUTED:
            if cuts := judge.cuts_at(node, designs[waiting[0]]):
                waiting, refuted = waiting[1:][judge.unrefuted(cuts, designs[waiting[1:]])], refuted + 1
                continue
            if len(node.low) > 1 and len(waiting) > batch:
                leaders = nondominated(goals[waiting])
                waiting = np.append(waiting[leaders], np.delete(waiting, leaders))
                batch = min(max(batch, len(leaders)), _LARGEST_BATCH)
            tried, waiting, batch = designs[waiting[:batch]], waiting[batch:], 2 * batch
            tried = tried[judge.unseen(space, tried)]
            if len(tried := tried[judge.unrefuted(node.conditions.cones, tried)]):
                conditions = node.conditions
                gained |= judge.judge(node, tried)
                waiting = waiting[self.archive.unbeaten(goals[waiting], node.low, node.high, ties=False)]
                if node.conditions is not conditions:
                    waiting = waiting[judge.unrefuted(node.conditions.capacities, designs[waiting])]
        return reached, not len(waiting), gained or node.cuts != held
