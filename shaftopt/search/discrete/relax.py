"""Solves a problem that does not separate through a looser one that does.

The looser problem's best designs are tried on the true one. Where they fit, nothing can beat them.
"""

from dataclasses import dataclass, replace

from shaftopt.search import scoring
from shaftopt.search.designs import best, distinct, evaluate, take, variables_of
from shaftopt.search.discrete import decompose, separable
from shaftopt.search.discrete.knapsack import NotFinite
from shaftopt.search.problem import Looser, Problem
from shaftopt.search.task import Outcome, Task, claim

_ROUNDING = 1e-11


@dataclass(frozen=True)
class Plan:
    problem: Problem  # the looser one, less the limits that would keep it from separating
    split: separable.Decomposition
    whole: bool  # no limit was left out


def plan(looser: Looser) -> Plan | None:
    """Leaves out the limits that tie the most variables together, until what remains separates."""
    limits = looser.problem.limits
    widths = {one: len(scoring.limit_depends(looser.problem, one)) for one in limits if one.key in looser.optional}
    plans = []
    for widest in (float("inf"), *sorted(set(widths.values()), reverse=True)):
        kept = tuple(one for one in limits if widths.get(one, -1) < widest)
        if split := separable.analyse(trial := replace(looser.problem, limits=kept)):
            plans.append(Plan(trial, split, len(kept) == len(limits)))
    # Each limit that is kept makes a fit likelier, and is worth it unless it makes the groups far larger.
    return next((one for one in plans if one.split.cost <= 10 * min(each.split.cost for each in plans)), None)


def search(task: Task, plan: Plan) -> tuple[Outcome, bool]:
    """For one case: the looser problem's best designs, and whether they bound the true ones.

    The outcome is `exact` only if they are the true ones too.
    """
    problem, loose_task, method = task.problem, replace(task, problem=plan.problem), task.options.method
    try:
        outcome = decompose.search(loose_task, plan.split, by_milp := method == "milp")
        if outcome.proof != "exact" and not outcome.interrupted and method == "auto" and len(problem.goals) == 1:
            outcome = decompose.search(loose_task, plan.split, by_milp := True)
    except NotFinite:
        return Outcome({}, "heuristic", ""), False
    if not outcome.points:
        return outcome, False
    points = variables_of(problem, outcome.points)
    loose, true = evaluate(plan.problem, outcome.points), evaluate(problem, points)
    honest = not (true.objectives > loose.objectives + _ROUNDING * abs(loose.objectives)).any()
    # One design may come once for each choice of the further variables, and so push out a runner-up.
    whole = len(distinct(points)) == len(true) or len(problem.goals) > 1
    bounding = outcome.proof == "exact" and honest
    if outcome.proof != "exact" or (loose.fits.any() and not (true.fits.all() and honest and whole)):
        bounds = outcome.bounds
        if outcome.proof == "exact" and loose.fits.any():
            bounds = {int(task.cases[0]): float(loose.objectives[loose.fits, 0].min())}
        return replace(outcome, points=take(points, distinct(points)), proof="heuristic", bounds=bounds), bounding
    done = decompose.what_was_done(problem, plan.split, by_milp, ",")
    proved = claim(problem, not true.fits.any() and problem.cases == 1)
    method = f"{done} and checked the best as a whole, which proves that {proved}."
    return Outcome(best(problem, true, task.keep).points, "exact", method, outcome.notes), True
