"""How far an unproved answer may be from the best, in the terms of its goal."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from shaftopt.search.problem import CASE, Array, Problem, Solution
from shaftopt.solving.answer import GOOD, Answer
from shaftopt.study.reading import Study

_NO_BOUND = "No bound is known on how much better a design could be."
_TIE = 1e-9


def as_goal(study: Study, problem: Problem, objective: float) -> float:
    """The first goal as it is minimised, from the search's objective, which is a compliance for a stiffness."""
    if problem.goals[0].key == study.goals[0].key or math.isinf(objective):
        return objective
    return -1 / objective if (objective > 0 if study.goals[0].maximise else objective < 0) else -math.inf


def in_goal_terms(study: Study, problem: Problem, solution: Solution) -> Solution:
    return replace(solution, bounds={case: as_goal(study, problem, one) for case, one in solution.bounds.items()})


def with_standing(study: Study, problem: Problem) -> Problem:
    """Lets the search word its best design and its gap as it runs."""
    is_one_number = len(study.goals) == 1 and problem.cases == 1
    return replace(problem, standing=partial(_standing, study, problem)) if is_one_number else problem


def _standing(study: Study, problem: Problem, best: float, bound: float) -> str:
    goal, best, bound = study.goals[0], as_goal(study, problem, best), as_goal(study, problem, bound)
    value = study.draft.shown(-best if goal.maximise else best, study.draft.model.nodes[goal.key].kind)
    gap = _share(best, bound)
    return f"best {value}, gap {per_cent(gap)}" if np.isfinite(gap) else f"best {value}"


@np.errstate(all="ignore")
def _share(best: Array, bound: Array) -> Array:
    share = np.where(bound >= best, 0, np.divide(best - bound, np.abs(best)))
    return np.where(share < _TIE, 0, share)


def per_cent(share: float) -> str:
    """Rounded up, to three digits or to a hundredth."""
    places = 2 if share < 0.1 else 1 if share < 1 else 0
    return f"{math.ceil(100 * share * 10**places - 1e-9) / 10**places:,g} %"


def add_gap(answer: Answer, study: Study, solution: Solution) -> None:
    """A sweep has the largest gap of its rows, and no bound. A Pareto set has neither: one goal says little of it."""
    if solution.proof != "heuristic" or not solution.bounds or not study.goals:
        return
    if len(study.goals) > 1:
        answer.method += " A Pareto set has no bound."
        return
    cases, statuses = solution.points[CASE], np.array(answer.statuses)
    rows = np.flatnonzero(np.isin(cases, list(solution.bounds)) & (statuses != "error"))
    if not len(rows):
        return
    sign, fits = -1 if study.goals[0].maximise else 1, np.isin(statuses[rows], GOOD)
    best = np.where(fits, sign * goal_values(answer, study.goals[0].key)[rows], np.inf)
    bounds = np.minimum([solution.bounds[case] for case in cases[rows].tolist()], best)
    gap = float(np.max(_share(best, bounds)))
    if answer.form != "sweep" and np.isfinite(bounds[0]):
        answer.bound = sign * float(bounds[0]) + 0.0
    if not fits.all():
        where = "In some rows no" if answer.form == "sweep" else "No"
        proved = np.isinf(bounds[~fits]).all() and (bounds[~fits] > 0).all()
        answer.method += f" {where} design that fits was found" + ("." if proved else ", but one may exist.")
    elif not np.isfinite(gap):
        answer.method += f" {_NO_BOUND}"
    else:
        answer.gap = gap


@np.errstate(all="ignore")
def goal_values(answer: Answer, key: str) -> np.ndarray:
    """For each row, whichever order of places it is of."""
    if answer.origins:
        origins = [origin for origin in answer.origins if origin]
        own = {id(one): goal_values(one, key) for one in {id(one): one for one, _ in origins}.values()}
        return np.array([own[id(one)][row] for one, row in origins])
    assert answer.study is not None
    return np.broadcast_to(answer.study.draft.model.bind(answer.points)(key), len(answer))
