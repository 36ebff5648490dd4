"""Solves a separable problem: a knapsack for each choice of the shared variables, by merging or by `milp`."""

from collections.abc import Callable

import numpy as np

from shaftopt.search.designs import Designs, Points, best, count, evaluate, join, take
from shaftopt.search.discrete import merge
from shaftopt.search.discrete.conditions import Conditions
from shaftopt.search.discrete.knapsack import Knapsack
from shaftopt.search.discrete.nearest import Nearest
from shaftopt.search.discrete.separable import Decomposition
from shaftopt.search.discrete.shortlist import Shortlist
from shaftopt.search.pareto import nondominated
from shaftopt.search.problem import Problem
from shaftopt.search.task import Outcome, Task, choice_count, claim, spell, stopped

KBest = Callable[[Knapsack, merge.MergeStatus, int, float], np.ndarray]

IN_HASTE = "The closest design was sought in haste, so a closer one may exist."
_CHUNK = 2**18  # values of variables, in the designs that are evaluated at once


def search(task: Task, split: Decomposition, by_milp: bool = False) -> Outcome:
    k_best: KBest = merge.k_best
    if by_milp:
        from shaftopt.search.discrete import milp

        k_best = milp.k_best
    finished, bounds, unsolved, in_haste = [], {}, 0, False
    for place, case in enumerate(task.cases.tolist()):
        solver = _Solver(task, split, k_best, case, place)
        if points := solver.run():
            finished.append(points)
        if solver.status.thinned or solver.status.interrupted:
            bounds[case] = solver.floor
        unsolved, in_haste = unsolved + (not len(solver.goals)), in_haste or solver.in_haste
        if solver.status.interrupted:
            if not finished and not task.options.is_late:
                raise KeyboardInterrupt
            return stopped(join(finished) if finished else {}, "The search of the separate groups", bounds)

    done = what_was_done(task.problem, split, by_milp, " and")
    if bounds:
        method = f"{done}, but there were too many to follow to the end."
        return Outcome(join(finished), "heuristic", method, bounds=bounds)
    proved = claim(task.problem, unsolved == task.problem.cases)
    return Outcome(join(finished), "exact", f"{done}, which proves that {proved}.", (IN_HASTE,) * in_haste)


def what_was_done(problem: Problem, split: Decomposition, by_milp: bool, joiner: str) -> str:
    how = "solved them as an integer programme" if by_milp else "merged their best partial designs"
    return f"Split the {spell(choice_count(problem))} designs into {len(split.groups)} groups{joiner} {how}"


class _Solver:
    """For one case."""

    def __init__(self, task: Task, split: Decomposition, k_best: KBest, case: int, place: int) -> None:
        self.task, self.problem, self.k_best, self.place = task, task.problem, k_best, place
        self.conditions = Conditions(task.problem, split, case, lambda: self._report(0))
        self.status = merge.MergeStatus(self._report, lambda: task.options.time_left)
        self.points, self.goals = Points(), np.zeros((0, len(task.problem.goals)))  # of the best designs so far
        self.unsettled = -np.inf  # a floor on the first goal, in the other conditions that are not proved
        self.done, self.left, self.fraction, self.in_haste = 0, len(self.conditions), 1e-3, False

    @property
    def floor(self) -> float:
        return min(self.unsettled, self.status.floor, self.goals[:, 0].min(initial=np.inf))

    def _report(self, fraction: float) -> None:
        self.fraction = max(self.fraction, min((self.done + fraction) / (self.done + self.left), 0.999))
        lowest = self.goals[:, 0].min(initial=self.status.best)
        standing = (lowest, min(self.floor, lowest)) if self.goals.shape[1] == 1 and lowest < np.inf else ()
        self.task.report("Combining the parts", (self.place + self.fraction) / len(self.task.cases), *standing)

    def run(self) -> Points:
        """Empty only if it was stopped before any design was found."""
        with self.status.stoppable():
            self._solve()
            if not self.points and not self.status.interrupted:
                nearest = Nearest(self.conditions)
                try:
                    nearest.run()
                finally:
                    self.points, self.in_haste = nearest.points, nearest.status.thinned
                self.status.interrupted = nearest.status.interrupted
        return self.points

    def _solve(self) -> None:
        shortlist, status, thinned = Shortlist(self.conditions), self.status, np.inf
        while len(shortlist.waiting) and not status.interrupted:
            if not (chosen := shortlist.next(self.goals, self.task.keep)):
                continue
            (index, status.floor, cap), self.left = chosen, len(shortlist.waiting) + 1
            self.unsettled = min(thinned, shortlist.floor)
            was_thinned, status.thinned = status.thinned, False
            if knapsack := self.conditions.table(index):
                binds = cap < knapsack.most[knapsack.owner == 1].max(initial=-np.inf)
                self._improve(knapsack.capped(1, cap) if binds else knapsack)
                shortlist.solved.append((index, knapsack))
            if status.thinned or status.interrupted:
                thinned = min(thinned, status.floor)
            status.thinned |= was_thinned
            self.unsettled, status.floor = min(thinned, shortlist.floor), np.inf
            if len(self.conditions) * len(self.task.cases) > 1:
                status.tick(1)
            self.done += 1
        if not status.interrupted:
            self.unsettled, status.floor, self.left = thinned, np.inf, 1
        if self.points and self.goals.shape[1] == 1 and shortlist.covered and not status.interrupted:
            self._try_under(np.concatenate(shortlist.covered))

    def _improve(self, knapsack: Knapsack) -> None:
        """Adds a knapsack's best designs to those found so far."""
        keep, status = self.task.keep, self.status
        if self.goals.shape[1] == 1:
            choices = self.k_best(knapsack, status, keep, self.goals.max() if len(self.goals) == keep else np.inf)
            if choices.size:
                self._add(knapsack.points(choices))
            return
        floor = max(status.floor, knapsack.least[knapsack.owner == 0].max())
        try:
            choices = merge.front(knapsack, status, self.goals)
        finally:
            status.floor = floor  # a part of a front leaves its own there
        if choices.size:
            points, goals = knapsack.points(choices), np.vstack([self.goals, knapsack.objectives(choices)])
            kept = nondominated(goals)
            self.points, self.goals = take(join([self.points, points]) if self.points else points, kept), goals[kept]

    def _add(self, points: Points) -> None:
        designs: Designs = evaluate(self.problem, join([self.points, points]) if self.points else points)
        designs = best(self.problem, designs, self.task.keep)
        self.points, self.goals = designs.points, designs.objectives

    def _try_under(self, covered: np.ndarray) -> None:
        """Conditions that are no better than a solved one may still win a tie, or be runners-up, with its designs."""
        own = {name: column for name, column in self.points.items() if name not in self.conditions.points}
        designs = np.unique(np.column_stack(list(own.values())), axis=0)
        step = max(_CHUNK // designs.size, 1)
        for first in range(0, len(covered), step):
            self._report(0)
            conditions = take(self.conditions.points, np.repeat(covered[first : first + step], len(designs)))
            repeated = np.tile(designs, (count(conditions) // len(designs), 1))
            self._add(conditions | dict(zip(own, repeated.T, strict=True)))
