"""Lists a node's cheapest designs, and settles each: by the conditions where they refute it, or else by judging it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shaftopt.search.coupled.bounding import Bounded
from shaftopt.search.coupled.judging import Judge
from shaftopt.search.coupled.listed import designs_under
from shaftopt.search.coupled.node import Node
from shaftopt.search.coupled.separation import cuts_at
from shaftopt.search.cuts import Capacities, Condition, Unknowns, solve
from shaftopt.search.pareto import nondominated

_FIRST_BATCH, _LARGEST_BATCH = 16, 4096
_REACH = 2.5e-5  # above the bound, as a share of it, for each place in the beam
_REACH_OF_PAIRS = 4e-4  # where the bound is weaker, since the programme knows nothing of pairs
_MOST_REFUTED = 12  # designs that each yield new cuts, after which the node is better bounded afresh


class Settled(NamedTuple):
    reached: float  # the cost below which designs were listed
    whole: bool  # all of those were settled
    gained: bool  # the archive or the node's cuts changed
    sums: int  # that it took


def settle(node: Node, found: Bounded, judge: Judge) -> Settled:
    held, gained = node.cuts, False
    # The beam would overflow long before a distant threshold, and a near one is far quicker to list under.
    least = max(found.bound, node.low[0])
    near = least + (_REACH_OF_PAIRS if found.sums.pairs else _REACH) * node.beam * (abs(least) or np.inf)
    threshold = found.with_ties if node.space.seeks_ties else found.threshold
    designs, reached, sums = designs_under(found, threshold if node.is_small else min(threshold, near), node.beam)
    waiting = _Waiting(node, judge, designs)
    waiting.sift([*(cut for cut in node.cuts if cut.unknowns or cut.origin), *node.conditions.capacities])
    waiting.keep(np.argsort(waiting.goals[:, 0], kind="stable"))
    batch, refuted = _FIRST_BATCH, 0
    while len(waiting.designs) and batch <= _LARGEST_BATCH and refuted < _MOST_REFUTED:
        cuts, is_refuted = cuts_at(node, waiting.designs[0])
        waiting.keep(slice(int(is_refuted), None))
        waiting.sift(cuts)
        if is_refuted:
            refuted += 1
            continue
        tried = waiting.next(batch)
        tried.sift(node.conditions.cones)
        sums, batch, conditions = sums + tried.sums, 2 * batch, node.conditions
        if len(fresh := tried.designs[judge.unseen(node.space, tried.designs)]):
            gained |= judge.judge(node, fresh)
            waiting.sift([] if node.conditions is conditions else node.conditions.capacities, ties=False)
    return Settled(reached, not len(waiting.designs), gained or node.cuts != held, sums + waiting.sums)


class _Waiting:
    """Designs that the archive does not beat. A goal that is no sum is held as a bound below it."""

    def __init__(self, node: Node, judge: Judge, designs: np.ndarray, goals: np.ndarray | None = None) -> None:
        self.node, self.judge, self.designs, self.sums = node, judge, designs, 0
        self.goals = node.space.objectives(designs, node.low) if goals is None else goals
        self.solved: dict[Unknowns | None, np.ndarray] = {}
        self.sift([])

    def keep(self, index: np.ndarray | slice) -> None:
        self.designs, self.goals = self.designs[index], self.goals[index]
        self.solved = {unknowns: own[index] for unknowns, own in self.solved.items()}

    def sift(self, conditions: Sequence[Condition], ties: bool = True) -> None:
        """Takes each design at its own unknowns."""
        node = self.node
        for one in conditions:
            if not len(self.designs):
                return
            if one.unknowns not in self.solved:
                self.solved[one.unknowns] = solve(one.unknowns, self.designs)
            self.sums += len(self.designs)
            excess = one.excess(self.designs, self.solved[one.unknowns])
            if not isinstance(one, Capacities) and one.origin:
                goal, bound = one.origin
                least = bound + abs(bound) * excess / one.rates(self.designs, self.solved[one.unknowns])
                self.goals[:, goal] = np.fmax(self.goals[:, goal], np.where(excess <= 0, least, -np.inf))
            if (broken := excess > 0).any():
                self.keep(np.flatnonzero(~broken))
        self.keep(
            np.flatnonzero(self.judge.archive.unbeaten(self.goals, node.low, node.high, ties and node.space.seeks_ties))
        )

    def next(self, batch: int) -> "_Waiting":
        """Takes out the first few; or, with several goals, those that may beat the rest."""
        first = np.arange(min(batch, len(self.designs)))
        if len(self.node.low) > 1 and len(self.designs) > batch:
            leaders = nondominated(self.goals)[:_LARGEST_BATCH]
            first = np.append(leaders, np.delete(np.arange(len(self.designs)), leaders)[: max(batch - len(leaders), 0)])
        taken = _Waiting(self.node, self.judge, self.designs[first], self.goals[first])
        self.keep(np.delete(np.arange(len(self.designs)), first))
        return taken
