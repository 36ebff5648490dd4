"""Solves a separable problem: a ledger for each choice of the shared variables, merged or handed to `milp`."""

from collections.abc import Callable

import numpy as np

from shaftopt.search import merge, scoring
from shaftopt.search.designs import Points, best, combinations, count, join, judge, take
from shaftopt.search.ledger import LIMIT, Allowance, Ledger, draw_up
from shaftopt.search.pareto import nondominated
from shaftopt.search.problem import CASE
from shaftopt.search.separable import Structure
from shaftopt.search.task import Outcome, Task, choice_count, every_option, spell, stopped

Leaders = Callable[[Ledger, merge.Effort, int, float], np.ndarray]

_MOST_ROWS_FOR_CLOSEST = 3  # of limits, beyond which the closest design is sought in haste


def search(task: Task, structure: Structure, by_milp: bool = False) -> Outcome:
    leaders: Leaders = merge.leaders
    if by_milp:
        from shaftopt.search import linear

        leaders = linear.leaders
    solver = _Solver(task, structure, leaders)
    finished = []
    for case in task.cases:
        if (points := solver.solve_case(case)) is not None:
            finished.append(points)
        if solver.effort.interrupted:
            if not finished:
                raise KeyboardInterrupt
            return stopped(join(finished), "The search of the separate groups")

    how = "solved them as an integer programme" if by_milp else "merged their best partial designs"
    done = f"Split the {spell(choice_count(task.problem))} designs into {len(structure.groups)} groups and {how}"
    if solver.effort.thinned:
        method = f"{done}, but there were too many to follow to the end, so nothing is proved."
        return Outcome(join(finished), "heuristic", method)
    proved = "the Pareto set is complete" if len(task.problem.goals) > 1 else "none is better"
    if solver.unsolved == task.problem.cases:
        proved = "none fits"
    notes = ("The closest design was sought in haste, so a closer one may exist.",) if solver.haste.thinned else ()
    return Outcome(join(finished), "exact", f"{done}, which proves that {proved}.", notes)


class _Solver:
    def __init__(self, task: Task, structure: Structure, leaders: Leaders) -> None:
        self.task, self.problem, self.structure, self.leaders = task, task.problem, structure, leaders
        self.effort = merge.Effort(self._report)
        self.haste = merge.Effort(hasty=True)
        self.done = self.unsolved = 0

    def _report(self, fraction: float) -> None:
        self.task.report(
            "Combining the parts", (self.done + fraction) / self.structure.conditions / len(self.task.cases)
        )

    def solve_case(self, case: int) -> Points | None:
        """None only if it was stopped before any design was found."""
        every = every_option(self.problem)
        table = combinations({CASE: np.array([case]), **{name: every[name] for name in self.structure.shared}})
        conditions = [take(table, index) for index in range(count(table))]
        found: tuple[Points, np.ndarray] | None = None
        try:
            for condition in conditions:
                if ledger := draw_up(self.problem, self.structure, condition, Allowance()):
                    found = self._improve(found, ledger)
                if self.effort.interrupted:
                    break
                if len(conditions) * len(self.task.cases) > 1:
                    self._report(1)
                self.done += 1
            if found is None and not self.effort.interrupted:
                self.unsolved += 1
                return self._closest(conditions)
        except KeyboardInterrupt:
            self.effort.interrupted = True
        return found[0] if found else None

    def _improve(self, found: tuple[Points, np.ndarray] | None, ledger: Ledger) -> tuple[Points, np.ndarray] | None:
        """Adds a ledger's best designs to those found so far, which come with their objectives."""
        goals, keep = len(self.problem.goals), self.task.keep
        if goals == 1:
            ceiling = found[1].max() if found and count(found[0]) == keep else np.inf
            choices = self.leaders(ledger, self.effort, keep, ceiling)
        else:
            ledger = merge.gathered(ledger, self.effort)
            choices = merge.front(ledger, self.effort)
        if not choices.size:
            return found
        points, totals = ledger.points(choices), ledger.totals(choices)
        objectives = np.column_stack([totals[ledger.owner == goal].max(axis=0) for goal in range(goals)])
        if found:
            points, objectives = join([found[0], points]), np.vstack([found[1], objectives])
        if goals == 1:
            designs = best(self.problem, judge(self.problem, points), keep)
            return designs.points, designs.objectives
        kept = nondominated(objectives)
        return take(points, kept), objectives[kept]

    def _closest(self, conditions: list[Points]) -> Points:
        """Bisects on the excess that every soft limit is allowed, for each condition that can beat the last."""
        least, winner = scoring.UNKNOWN / 2, None
        for condition in conditions:
            if not self._admits(condition, Allowance(least, least)):
                continue
            low, winner = 1e-10, condition
            while least > low * (1 + 1e-6):
                middle = float(np.sqrt(low * least))
                low, least = (low, middle) if self._admits(condition, Allowance(middle, middle)) else (middle, least)
        if winner is not None:
            for allowance in (Allowance(least, 0, True), Allowance(least, least, True), Allowance(least, least)):
                if ledger := draw_up(self.problem, self.structure, winner, allowance):
                    ledger = ledger.only(ledger.owner <= 0)
                    # With many rows, even the first goal's best among the closest would take too long.
                    choices = (
                        self._admitted(ledger) if _is_wide(ledger) else merge.leaders(ledger, self.effort, 1, np.inf)
                    )
                    points = ledger.points(choices)
                    if count(points):
                        return take(points, [judge(self.problem, points).objectives[:, 0].argmin()])
        first = {name: options[:1] for name, options in every_option(self.problem).items()}
        return {**first, CASE: np.array([conditions[0][CASE]])}

    def _admits(self, condition: Points, allowance: Allowance) -> bool:
        ledger = draw_up(self.problem, self.structure, condition, allowance)
        return ledger is not None and self._admitted(ledger).size > 0

    def _admitted(self, ledger: Ledger) -> np.ndarray:
        effort = self.haste if _is_wide(ledger) else self.effort
        choices = merge.front(ledger.only(ledger.owner == LIMIT), effort)
        self.effort.interrupted |= effort.interrupted
        return choices


def _is_wide(ledger: Ledger) -> bool:
    return bool(np.sum(ledger.owner == LIMIT) > _MOST_ROWS_FOR_CLOSEST)
