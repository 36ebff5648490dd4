"""Problems with continuous variables: each discrete choice, if there are any, has its continuous part solved."""

from dataclasses import replace

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.continuous import epsilon_constraint
from shaftopt.search.continuous.rows import CONVERGED, RowSolver, refuse_unbounded
from shaftopt.search.designs import Designs, Points, best, combinations, count, evaluate, join, least_objective, take
from shaftopt.search.problem import CASE, Problem
from shaftopt.search.task import Outcome, Task, choice_count, continuous, every_option, spell, stopped

_STARTS_ALONE, _STARTS_AMONG_MANY, _MANY = 8, 2, 12
_ROWS_A_PASS = 2**16


def search(task: Task) -> Outcome:
    problem = task.problem
    choices = choice_count(problem)
    solver = RowSolver(task, _STARTS_ALONE if choices * problem.cases <= _MANY else _STARTS_AMONG_MANY)
    several_goals = len(problem.goals) > 1
    step = 1 if several_goals else max(_ROWS_A_PASS // choices, 1)
    finished: list[Points] = []
    pending: list[Points] = []
    leading = np.inf
    try:
        for first in range(0, len(task.cases), step):
            cases = task.cases[first : first + step]
            rows = _possible(problem, combinations({CASE: cases, **every_option(problem)}))
            stages = epsilon_constraint.trace(problem, rows, solver) if several_goals else solver.stages(problem, rows)
            for points, fraction in stages:
                pending.append(points)
                if (done := (first + fraction * len(cases)) / len(task.cases)) < 1 or solver.hurried:
                    if problem.standing:
                        leading = min(leading, least_objective(evaluate(problem, points)))
                    task.report("Optimising", done, leading)
            designs = _winners(task, pending)
            if not several_goals:
                refuse_unbounded(problem, designs[: len(cases)])
            finished, pending = [*finished, designs.points], []
    except KeyboardInterrupt:
        if not finished and not pending:
            raise
        return stopped(_winners(task, finished + pending).points, "The optimisation")
    return _outcome(task, solver, join(finished))


def _winners(task: Task, batches: list[Points]) -> Designs:
    tie = epsilon_constraint.SAME_POINT if len(task.problem.goals) > 1 else 1e-9
    return best(task.problem, evaluate(task.problem, join(batches)), task.keep, tie)


def _possible(problem: Problem, rows: Points) -> Points:
    """Drops choices that break a limit whatever the continuous variables are, unless a case has no others."""
    names = {variable.name for variable in continuous(problem)}
    settled = [limit for limit in problem.limits if not scoring.limit_depends(problem, limit) & names]
    if not settled or choice_count(problem) == 1:
        return rows
    held = np.broadcast_to(scoring.all_hold(problem.bind(rows), settled), count(rows))
    return take(rows, held | ~np.isin(rows[CASE], rows[CASE][held]))


def _outcome(task: Task, solver: RowSolver, points: Points) -> Outcome:
    problem = task.problem
    if solver.vectorised:
        done = f"Scanned the range of {solver.axes[0].name} and closed in on the best value"
    else:
        done = f"Ran SLSQP from the best {solver.starts} of many seeded starts"
    if (choices := choice_count(problem)) > 1:
        done += f" for each of {spell(choices)} choices"
    if len(problem.goals) > 1:
        method = f"{done}, at a series of limits on the other goals, so each point is a local optimum."
    else:
        method = f"{done}, which gives a local optimum."
    moves_goal = frozenset().union(*(problem.depends(goal.key) for goal in problem.goals))
    notes = tuple(
        f"The goal does not depend directly on {axis.name}, so other values of it may do as well."
        for axis in solver.axes
        if axis.name not in moves_goal
    )
    outcome = Outcome(points, "local", method, notes)
    if not points[CONVERGED].all():
        designs = evaluate(problem, points)
        if np.any(designs.fits & ~points[CONVERGED]):
            method = f"{done}, but not every run converged, so this is the best found and nothing is proved."
            return replace(outcome, proof="heuristic", method=method)
    return outcome
