"""What a search leaves when it ends without a proof: a design, a bound, and the reason."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from shaftopt.search.designs import best_of, count, take
from shaftopt.search.discrete.lower_bound import lower_bound
from shaftopt.search.task import EARLY, IN_TIME, Outcome, Task, stopped

_GRACE = 0.5  # seconds past the time limit
_DESCENTS, _MOST_STARTS = 3, 256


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
    from shaftopt.search.sampled.restarts import Restarts  # most searches never need it

    local, held = Restarts(task, int(task.cases[0])), outcome.points
    few = held and take(held, slice(None, None, count(held) // _MOST_STARTS + 1))
    for _ in local.start([few], _DESCENTS):
        if task.options.time_left < -_GRACE:
            break
    return replace(outcome, points=best_of(task.problem, [held, local.lattice.best(task.keep)], task.keep))
