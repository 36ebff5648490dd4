"""What a search leaves when it ends without a proof: a design, a bound, and the reason."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from shaftopt.search.designs import best_of, count, take
from shaftopt.search.discrete.lower_bound import lower_bound
from shaftopt.search.problem import CASE
from shaftopt.search.sampled import polish
from shaftopt.search.task import EARLY, IN_TIME, Outcome, Task, stopped


def run(method: Callable[[Task], Outcome], task: Task) -> Outcome:
    """Every case that is left unproved gets an entry in `bounds`."""
    if len(task.cases) == 1:
        task = replace(task, floor=cache(partial(lower_bound, task.problem, int(task.cases[0]))))
    try:
        outcome = method(task)
    except KeyboardInterrupt:
        if not task.options.is_late:
            raise
        outcome = stopped({}, "The search")
    if outcome.proof != "heuristic":
        return outcome
    bounds = dict.fromkeys(task.cases.tolist(), -np.inf) | outcome.bounds
    outcome = replace(outcome, bounds=bounds)
    if outcome.interrupted and task.options.is_late:
        outcome = replace(outcome, interrupted=False, timed_out=True, method=outcome.method.replace(EARLY, IN_TIME))
    try:
        if outcome.timed_out:
            outcome = _with_a_design(task, outcome)
        if task.floor and len(task.problem.goals) == 1:
            outcome = replace(outcome, bounds={case: max(bound, task.floor()) for case, bound in bounds.items()})
    except KeyboardInterrupt:
        if not outcome.points:
            raise
        return replace(outcome, interrupted=True)
    return outcome


def _with_a_design(task: Task, outcome: Outcome) -> Outcome:
    """A method that is cut short may hold a poor design or none, so a brief local search follows it."""
    if len(task.cases) > 1 and outcome.points and count(outcome.points):
        return outcome
    first = replace(task, cases=task.cases[:1])
    held = outcome.points and take(outcome.points, outcome.points[CASE] == first.cases[0])
    return replace(outcome, points=best_of(task.problem, [held, polish.in_haste(first, held)], task.keep))
