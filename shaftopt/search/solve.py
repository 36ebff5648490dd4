"""Picks the method that suits a problem's structure, and runs it."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from shaftopt.search import stopping, sweep
from shaftopt.search.continuous import line, mixed
from shaftopt.search.coupled import plan
from shaftopt.search.designs import Points, best_of, evaluate, take, variables_of
from shaftopt.search.discrete import closest, decompose, grid, relax, separable
from shaftopt.search.discrete.knapsack import NotFinite
from shaftopt.search.problem import CASE, Options, Problem, SearchError, Solution
from shaftopt.search.task import Outcome, Task, choice_count, continuous, discrete, every_option, spell, stopped

METHODS = ("auto", "enumerate", "merge", "milp", "branch", "scipy", "optuna")

# The most that `auto` takes on for one case, each a minute or so of work; a forced method may take on more.
_MOST_DESIGNS = 2 * 10**9
_MOST_SCANS = 10**6
_MOST_DESCENTS = 1000
_FRONT_COST = 10
_FORCED = 100
_CHEAP_SPLIT = 10**6  # designs to evaluate, below which no looser problem is sought
_DESIGNS_A_SHARE = 2**23
_LEAST_WORK, _DESIGNS_A_UNIT = 20, 100_000  # branch and bound gives way once it has cost as much as enumeration would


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
        return _sample, 1
    if options.trials or options.storage:
        asked = "a storage" if options.storage else "a number of trials"
        note = f"Optuna was used because {asked} was given. Without it, a method that proves its answer may apply."
        return partial(_sample, note=note), 1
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
    if choices <= most * (1 if method == "auto" else _FORCED):
        together = scanned and len(problem.goals) == 1
        return mixed.search, max(line.ROWS_AT_ONCE // choices, 1) if together else 1
    if method == "scipy":
        raise SearchError(
            "method", f"{spell(choices)} discrete choices are too many for scipy to try. Use auto or optuna."
        )
    return _sample, 1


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
                return partial(_coupled, relaxed=relaxed, tree=tree, split=split), 1
        elif split and (method != "auto" or designs > 10 * split.cost):
            return partial(_decompose, split=split), 1
        if method != "auto":
            raise _inseparable(method)
    if _enumerable(task):
        return grid.search, max(_DESIGNS_A_SHARE // designs, 1)
    if method == "enumerate":
        raise SearchError("method", f"{spell(designs)} designs are too many to enumerate. Use auto, or coarser steps.")
    return _sample, 1


def _enumerable(task: Task) -> bool:
    most = _MOST_DESIGNS * (_FORCED if task.options.method == "enumerate" else 1)
    if choice_count(task.problem) <= most:
        return True
    left = grid.prune(task.problem, {CASE: task.cases, **every_option(task.problem)})
    return 0 < grid.size(left) <= most * len(task.cases)


def _inseparable(method: str) -> SearchError:
    cause = "needs goals and limits that are sums or maxima over independent parts, and this problem's are not"
    if method == "branch":
        cause = "needs steps that bending or a blank ties together, and a goal that is a sum over them"
    return SearchError("method", f"{method} {cause}. Use auto.")


def _decompose(task: Task, split: separable.Decomposition) -> Outcome:
    method = task.options.method
    try:
        outcome = decompose.search(task, split, by_milp=method == "milp")
    except NotFinite:
        if method != "auto":
            raise _inseparable(method) from None
        return grid.search(task) if _enumerable(task) else _sample(task)
    if outcome.proof == "exact" or outcome.interrupted or method != "auto":
        return outcome
    if _enumerable(task):
        return _after(outcome, grid.search, task)
    if len(task.problem.goals) == 1:
        return _after(outcome, partial(decompose.search, split=split, by_milp=True), task)
    return outcome


def _after(earlier: Outcome, method: sweep.Method, task: Task) -> Outcome:
    """Tries another method on one case. Short of a proof, the best designs and the best bound of the two are kept."""
    try:
        later = method(task)
    except KeyboardInterrupt:
        if not earlier.points:
            raise
        later = stopped({}, "The search")
    if later.proof == "exact" or not earlier.points:
        return replace(later, bounds={} if later.proof == "exact" else _highest(earlier, later))
    points = best_of(task.problem, [later.points, earlier.points], task.keep)
    return replace(later, points=points, bounds=_highest(earlier, later))


def _highest(*outcomes: Outcome) -> dict[int, float]:
    return dict(sorted(item for outcome in outcomes for item in outcome.bounds.items()))


def _coupled(
    task: Task, relaxed: relax.Plan | None, tree: plan.Plan | None, split: separable.Decomposition | None
) -> Outcome:
    """First a looser problem that separates, then branch and bound, then whatever else may apply."""
    problem, is_auto, has_cuts = task.problem, task.options.method == "auto", False
    outcome, bounding = relax.search(task, relaxed) if relaxed else (Outcome({}, "heuristic", ""), False)
    if relaxed and relaxed.whole and outcome.proof == "exact":
        return outcome
    if tree and outcome.proof != "exact" and not outcome.interrupted:
        from shaftopt.search.coupled.tree import MOST_WORK, search  # scipy is slow to import

        least = _LEAST_WORK + 2 * (tree.split.conditions - 1)  # each choice of the shared variables has its own root
        most = math.inf if task.options.time_limit else MOST_WORK
        budget = min(most, least + min(choice_count(problem), 10**18) // _DESIGNS_A_UNIT) if is_auto else most
        searched, has_cuts = search(task, tree, budget, outcome.points, bounding)
        outcome = searched if searched.proof == "exact" else replace(searched, bounds=_highest(outcome, searched))
    if outcome.interrupted:
        return outcome
    fits = bool(outcome.points) and bool(evaluate(problem, take(outcome.points, slice(1))).fits[0])
    if outcome.proof == "exact":
        return outcome if fits else _closer(task, outcome)
    if split:
        return _after(outcome, partial(_decompose, split=split), task)
    if is_auto and _enumerable(task):
        return _after(outcome, grid.search, task)
    if (fits and has_cuts) or (tree and outcome.points and not is_auto):
        return outcome
    if not is_auto:
        raise _inseparable(task.options.method)
    return _after(outcome, partial(_sample, known=outcome.points), task)


def _closer(task: Task, outcome: Outcome) -> Outcome:
    """Nothing fits, but the design that is closest to the looser limits may be far from the true ones."""
    if choice_count(task.problem) <= _DESIGNS_A_SHARE and task.options.method == "auto":
        return _after(replace(outcome, bounds={int(task.cases[0]): math.inf}), grid.search, task)
    outcome = replace(outcome, notes=(decompose.IN_HASTE,))
    try:
        for points in closest.approach(task.problem, outcome.points or {CASE: task.cases}):
            outcome = replace(outcome, points=points)
            if task.options.is_late:
                break
    except KeyboardInterrupt:
        if not outcome.points:
            raise
        return stopped(outcome.points, "The search for the closest design", {int(task.cases[0]): math.inf})
    return outcome


def _sample(task: Task, note: str | None = None, known: Points | None = None) -> Outcome:
    from shaftopt.search.sampled import sampling  # Optuna takes a second to import

    outcome = sampling.search(task, known or {})
    return replace(outcome, notes=(note, *outcome.notes)) if note else outcome
