"""Picks the method that suits a problem's structure, and runs it."""

import numpy as np

from shaftopt.search import grid, mixed
from shaftopt.search.designs import take
from shaftopt.search.problem import CASE, Options, Problem, SearchError, Solution
from shaftopt.search.task import Task, continuous

METHODS = ("auto", "enumerate", "merge", "milp", "scipy", "optuna")


def solve(problem: Problem, options: Options = Options()) -> Solution:  # noqa: B008
    if options.method not in METHODS:
        raise SearchError("method", f"there is no method {options.method!r}. Use one of: {', '.join(METHODS)}.")
    cases = np.arange(problem.cases)
    if not problem.variables:
        return Solution({CASE: cases}, "exact", "Nothing is open, so the design was evaluated as it stands.")
    task = Task(problem, options, cases)
    with np.errstate(all="ignore"):
        outcome = (mixed.search if continuous(problem) else grid.search)(task)
    points = {name: outcome.points[name] for name in (CASE, *(variable.name for variable in problem.variables))}
    runners_up = {}
    if task.keep > 1:
        points, runners_up = take(points, slice(1)), take(points, slice(1, None))
    return Solution(points, outcome.proof, outcome.method, outcome.notes, runners_up, outcome.interrupted)
