"""Picks the method that suits a problem's structure, and runs it."""

import math
from functools import partial

import numpy as np

from shaftopt.search import fallbacks, refusals, stopping, sweep
from shaftopt.search.continuous import line, mixed
from shaftopt.search.coupled import plan
from shaftopt.search.designs import take, variables_of
from shaftopt.search.discrete import grid, relax, separable
from shaftopt.search.problem import CASE, Options, Problem, SearchError, Solution
from shaftopt.search.task import Task, choice_count, continuous, discrete, spell

METHODS = ("auto", "enumerate", "merge", "milp", "branch", "scipy", "optuna")

# The most that `auto` takes on for one case, each a minute or so of work; a forced method may take on more.
_MOST_SCANS = 10**6
_MOST_DESCENTS = 1000
_FRONT_COST = 10
_CHEAP_SPLIT = 10**6  # designs to evaluate, below which no looser problem is sought


def solve(problem: Problem, options: Options | None = None) -> Solution:
    options = options or Options()
    _check(problem, options)
    task = Task(problem, options, np.arange(problem.cases))
    if not problem.variables:
        return Solution({CASE: task.cases}, "exact", "Nothing is open, so the design was evaluated as it stands.")
    with np.errstate(all="ignore"):
        method, cases_a_share = _choose(task)
        outcome = sweep.run(partial(stopping.run, method), task, cases_a_share)
    points = variables_of(problem, outcome.points)
    runners_up = {}
    if task.keep > 1:
        points, runners_up = take(points, slice(1)), take(points, slice(1, None))
    notes = outcome.notes
    if outcome.interrupted and (reached := len(np.unique(points[CASE]))) < problem.cases:
        notes += (f"Only {spell(reached)} of the sweep's {spell(problem.cases)} rows were reached.",)
    ending = outcome.interrupted, outcome.unbounded, outcome.lost, outcome.bounds, outcome.timed_out
    return Solution(points, outcome.proof, outcome.method, notes, runners_up, *ending)


def _check(problem: Problem, options: Options) -> None:
    if options.method not in METHODS:
        raise SearchError("method", f"there is no method {options.method!r}. Use one of: {', '.join(METHODS)}.")
    for name, least in (("trials", 1), ("workers", 1), ("seed", 0), ("runners_up", 0)):
        if (value := getattr(options, name)) is not None and value < least:
            raise SearchError(name, f"{value} is too small. Give a whole number, {least} or more.")
    limit = options.time_limit
    is_number = isinstance(limit, int | float) and not isinstance(limit, bool)
    if limit is not None and not (is_number and 0 < limit < math.inf):
        raise SearchError("time_limit", f"{limit!r} is not a length of time. Give a number of seconds above zero.")
    for name in ("trials", "storage"):
        if getattr(options, name) is not None and options.method not in ("auto", "optuna"):
            raise SearchError(name, f"only the optuna method uses it, not {options.method}. Leave out one of the two.")
    if problem.variables and not problem.goals:
        raise SearchError("goal", "a value is open, but there is no goal. Name something to minimise or maximise.")
    for variable in discrete(problem):
        if not variable.size:
            raise SearchError(variable.name, "it has no options. Give it at least one.")


def _choose(task: Task) -> tuple[sweep.Method, int]:
    """The method, and how many cases of a sweep it should take at a time."""
    problem, options = task.problem, task.options
    if options.method == "optuna":
        return fallbacks.sample, 1
    if options.trials or options.storage:
        asked = "a storage" if options.storage else "a number of trials"
        note = f"Optuna was used because {asked} was given. Without it, a method that proves its answer may apply."
        return partial(fallbacks.sample, note=note), 1
    return _choose_continuous(task) if continuous(problem) else _choose_discrete(task)


def _choose_continuous(task: Task) -> tuple[sweep.Method, int]:
    problem, method = task.problem, task.options.method
    if method not in ("auto", "scipy"):
        name = continuous(problem)[0].name
        raise SearchError(
            "method", f"{method} needs discrete values, but {name} is continuous. Give it a step, or use auto."
        )
    scanned, choices = len(continuous(problem)) == 1 and method == "auto", choice_count(problem)
    most = (_MOST_SCANS if scanned else _MOST_DESCENTS) // (_FRONT_COST if len(problem.goals) > 1 else 1)
    if choices <= most * (1 if method == "auto" else fallbacks.FORCED):
        together = scanned and len(problem.goals) == 1
        return mixed.search, max(line.ROWS_AT_ONCE // choices, 1) if together else 1
    if method == "scipy":
        raise SearchError(
            "method", f"{spell(choices)} discrete choices are too many for scipy to try. Use auto or optuna."
        )
    return fallbacks.sample, 1


def _choose_discrete(task: Task) -> tuple[sweep.Method, int]:
    problem, method, designs = task.problem, task.options.method, choice_count(task.problem)
    if method == "scipy":
        raise SearchError("method", "scipy needs a continuous value, but every open one is discrete. Use auto.")
    if method == "milp" and len(problem.goals) > 1:
        raise SearchError("method", "milp takes one goal only. Use merge or auto for a Pareto set.")
    if method in ("merge", "milp", "branch") or (method == "auto" and designs > grid.BLOCK):
        split = separable.analyse(problem) if method != "branch" else None
        looser = problem.loosen() if problem.loosen and (not split or split.cost > _CHEAP_SPLIT) else None
        relaxed = relax.plan(looser) if looser and method != "branch" else None
        # Where only a blank ties the parts, even a forced merge is completed by branch and bound.
        may_branch = method in ("auto", "branch") or (relaxed and relaxed.whole)
        tree = plan.plan(looser) if looser and may_branch else None
        if tree and relaxed and method == "auto" and relaxed.split.cost > max(_CHEAP_SPLIT, 10 * tree.split.cost):
            relaxed = None  # a chain of neighbours splits only into large groups, and the tree takes it in pairs
        cost = relaxed.split.cost if relaxed else tree.split.cost if tree else 0
        if cost and (not split or split.cost > 10 * cost):
            if method != "auto" or designs > 10 * cost:
                return partial(fallbacks.coupled, relaxed=relaxed, tree=tree, split=split), 1
        elif split and (method != "auto" or designs > 10 * split.cost):
            return partial(fallbacks.separated, split=split), 1
        if method != "auto":
            raise refusals.no_tree(looser) if method == "branch" else refusals.no_split(method, problem)
    if fallbacks.enumerable(task):
        return grid.search, max(fallbacks.DESIGNS_A_SHARE // designs, 1)
    if method == "enumerate":
        raise SearchError("method", f"{spell(designs)} designs are too many to enumerate. Use auto, or coarser steps.")
    return fallbacks.sample, 1
