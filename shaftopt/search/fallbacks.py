"""Runs a discrete method and, where it proves nothing, those that may follow it."""

import math
from dataclasses import replace
from functools import partial

from shaftopt.search import refusals, sweep
from shaftopt.search.coupled import plan
from shaftopt.search.designs import Points, best_of, evaluate, take
from shaftopt.search.discrete import closest, decompose, grid, relax, separable
from shaftopt.search.discrete.knapsack import NotFinite
from shaftopt.search.problem import CASE
from shaftopt.search.task import Outcome, Task, choice_count, every_option, stopped

FORCED = 100  # times the work that `auto` takes on
DESIGNS_A_SHARE = 2**23
_MOST_DESIGNS = 2 * 10**9  # to enumerate for one case, which takes a minute or so
_LEAST_WORK, _DESIGNS_A_UNIT = 20, 100_000  # branch and bound gives way once it has cost as much as enumeration would


def enumerable(task: Task) -> bool:
    most = _MOST_DESIGNS * (FORCED if task.options.method == "enumerate" else 1)
    if choice_count(task.problem) <= most:
        return True
    left = grid.prune(task.problem, {CASE: task.cases, **every_option(task.problem)})
    return 0 < grid.size(left) <= most * len(task.cases)


def separated(task: Task, split: separable.Decomposition) -> Outcome:
    method = task.options.method
    try:
        outcome = decompose.search(task, split, by_milp=method == "milp")
    except NotFinite:
        if method != "auto":
            raise refusals.infinite(method) from None
        return grid.search(task) if enumerable(task) else sample(task)
    if outcome.proof == "exact" or outcome.interrupted or method != "auto":
        return outcome
    if enumerable(task):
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


def coupled(
    task: Task, relaxed: relax.Plan | None, tree: plan.Plan | None, split: separable.Decomposition | None
) -> Outcome:
    """First a looser problem that separates, then branch and bound, then whatever else may apply."""
    problem, is_auto, has_cuts = task.problem, task.options.method == "auto", False
    outcome, bounding = relax.search(task, relaxed) if relaxed else (Outcome({}, "heuristic", ""), False)
    if relaxed and relaxed.whole and outcome.proof == "exact":
        return outcome
    if tree and outcome.proof != "exact" and not outcome.interrupted:
        from shaftopt.search.coupled.tree import MOST_WORK, search  # most searches never need it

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
        return _after(outcome, partial(separated, split=split), task)
    if is_auto and enumerable(task):
        return _after(outcome, grid.search, task)
    if fits and has_cuts and is_auto:
        return _after(outcome, partial(_polished, outcome=outcome), task)
    if not is_auto:
        if not outcome.method:
            raise refusals.infinite(task.options.method)
        if tree or (evaluate(problem, outcome.points).fits.all() and not bounding):
            return outcome
        raise refusals.left_out(task.options.method, problem, outcome.points)
    return _after(outcome, partial(sample, known=outcome.points), task)


def _closer(task: Task, outcome: Outcome) -> Outcome:
    """Nothing fits, but the design that is closest to the looser limits may be far from the true ones."""
    if choice_count(task.problem) <= DESIGNS_A_SHARE and task.options.method == "auto":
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


def _polished(task: Task, outcome: Outcome) -> Outcome:
    """The last resort's local searches cost little beside a search that has run out."""
    from shaftopt.search.sampled.restarts import Restarts

    local = Restarts(task, int(task.cases[0]))
    for fraction in local.finish(outcome.points):
        task.report("Polishing", fraction, local.lattice.least, outcome.bounds.get(local.lattice.case))
    return replace(outcome, points=local.lattice.best(task.keep))


def sample(task: Task, note: str | None = None, known: Points | None = None) -> Outcome:
    from shaftopt.search.sampled import sampling  # Optuna takes a second to import

    outcome = sampling.search(task, known or {})
    return replace(outcome, notes=(note, *outcome.notes)) if note else outcome
