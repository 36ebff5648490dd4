"""Best-first evaluation of costly limits: most designs are dominated before their turn comes, and are skipped."""

from collections.abc import Iterator

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.designs import Points, count, take
from shaftopt.search.pareto import nondominated
from shaftopt.search.problem import CASE, Problem
from shaftopt.search.task import Task

_FIRST_BATCH, _LARGEST_BATCH = 512, 8192
_MOST_INCUMBENTS = 64
_CLEARLY = 1e-9  # the share by which a incumbent must be better; ties are left to the caller


def best_first(task: Task, points: Points, winners: Points) -> Iterator[Points]:
    """Batches of the points that fit, less many that one of them, or one of the `winners` so far, beats."""
    problem = task.problem
    cases = np.unique(points[CASE])
    if any(goal.key in problem.costly for goal in problem.goals) or count(points) <= _FIRST_BATCH * len(cases):
        for start in range(0, count(points) or 1, _LARGEST_BATCH):
            if start:
                task.check_time()
            yield _fitting(problem, take(points, slice(start, start + _LARGEST_BATCH)))
        return
    for case in cases:
        yield from _in_turn(task, take(points, points[CASE] == case), take(winners, winners[CASE] == case))


def may_win(task: Task, block: Points, winners: Points) -> np.ndarray:
    """False where the `winners` of a block's one case beat a design on its one goal, if that is cheap to see."""
    problem, goal = task.problem, task.problem.goals[0]
    if len(problem.goals) > 1 or goal.key in problem.costly or block[CASE].size > 1:
        return np.array(True)
    own = take(winners, winners[CASE] == block[CASE].item())
    if count(own) < task.keep:
        return np.array(True)
    last = _objectives(problem, own).max()
    return ~(scoring.objective(problem.bind(block), goal) > last + _CLEARLY * abs(last))


def _in_turn(task: Task, points: Points, winners: Points) -> Iterator[Points]:
    problem = task.problem
    goals = _objectives(problem, points)
    waiting = np.argsort(goals[:, 0], kind="stable")
    waiting = waiting[~np.isnan(goals[waiting]).any(axis=1)]
    batch, incumbents = _FIRST_BATCH, _objectives(problem, winners)
    while len(waiting := waiting[~_beaten(goals[waiting], incumbents, task.keep)]):
        if batch > _FIRST_BATCH:
            task.check_time()
        tried, waiting = take(points, waiting[:batch]), waiting[batch:]
        yield (found := _fitting(problem, tried))
        incumbents = np.vstack([incumbents, _objectives(problem, found)])
        batch = min(2 * batch, _LARGEST_BATCH)


def _objectives(problem: Problem, points: Points) -> np.ndarray:
    values = problem.bind(points)
    return np.column_stack([np.broadcast_to(scoring.objective(values, goal), count(points)) for goal in problem.goals])


def _fitting(problem: Problem, points: Points) -> Points:
    """Once most designs have broken a limit, the other limits are tried on the rest alone."""
    values, held = problem.bind(points), np.ones(count(points), dtype=bool)
    for limit in problem.limits:
        if not held.any():
            break
        if 2 * held.sum() < len(held):
            points = take(points, held)
            values, held = problem.bind(points), held[held]
        held = held & scoring.holds(values, limit)
    return take(points, held)


def _beaten(goals: np.ndarray, incumbents: np.ndarray, keep: int) -> np.ndarray:
    if goals.shape[1] == 1:
        incumbents = np.sort(incumbents, axis=0)[keep - 1 : keep]
    else:
        incumbents = incumbents[nondominated(incumbents)]
        incumbents = incumbents[:: len(incumbents) // _MOST_INCUMBENTS + 1]
    beaten = np.zeros(len(goals), dtype=bool)
    for incumbent in incumbents:
        beaten |= (goals >= incumbent).all(axis=1) & (goals > incumbent + _CLEARLY * np.abs(incumbent)).any(axis=1)
    return beaten
