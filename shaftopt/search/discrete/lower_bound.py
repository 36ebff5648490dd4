"""A quick bound on the first objective, for a search that ends without a proof and has no bound of its own."""

from dataclasses import replace
from math import prod

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.designs import Points
from shaftopt.search.discrete import grid, merge, relax, separable
from shaftopt.search.discrete.conditions import Conditions
from shaftopt.search.discrete.knapsack import NotFinite
from shaftopt.search.problem import CASE, Problem
from shaftopt.search.task import continuous, discrete, every_option

_MOST_OPTIONS = 2_000_000  # of all a split's groups, in all its conditions
_FEW = 16  # conditions, each of which is worth multipliers of its own
_MOST_DESIGNS = 2**24  # of all the goal's terms
_MOST_COSTLY = 4096  # designs, of a term that is slow to evaluate
_ROUNDING = 1e-12


def lower_bound(problem: Problem, case: int) -> float:
    """No design that fits has a lower first objective. It is minus infinity where no bound is known."""
    if continuous(problem):
        return -np.inf
    looser = problem.loosen() if problem.loosen else None
    loose = looser.problem if looser else problem
    loose = replace(loose, goals=loose.goals[:1])
    plan = relax.plan(replace(looser, problem=loose)) if looser else None
    posed, split = (plan.problem, plan.split) if plan else (loose, separable.analyse(loose))
    lowest, highest = _term_by_term(loose, case)
    bound = max(lowest, _lagrangian(posed, split, case))
    if bound == np.inf or bound > highest + 1e-6 * abs(highest):  # none fits
        return np.inf
    return bound - _ROUNDING * abs(bound) if np.isfinite(bound) else bound


def _term_by_term(problem: Problem, case: int) -> tuple[float, float]:
    """With each term at its least, and at its most, over the options that pass the limits on few variables."""
    options = grid.prune(problem, {CASE: np.array([case]), **every_option(problem)})
    if not grid.size(options):
        return np.inf, np.inf

    rows = separable.rows_of(problem.goals[0])
    wanted = {term for row in rows for term in row}
    terms = {term: _ends(problem, options, *term, _MOST_DESIGNS // max(len(wanted), 1)) for term in wanted}
    sums = np.array([sum((terms[term] for term in row), np.zeros(2)) for row in rows])
    return float(np.fmax.reduce(sums[:, 0], initial=-np.inf)), float(sums[:, 1].max())


def _ends(problem: Problem, options: Points, coefficient: float, key: str, most: int) -> np.ndarray:
    """A term's least and most, over the designs that pass the quick limits on its own variables."""
    names = problem.depends(key) | {CASE}
    own = {name: column for name, column in options.items() if name in names}
    if grid.size(own) > (_MOST_COSTLY if key in problem.costly else most):
        return np.array([-np.inf, np.inf])
    quick = [one for one in problem.limits if one.key not in problem.costly]
    limits = [one for one in quick if scoring.limit_depends(problem, one) <= names]
    least, greatest = np.inf, -np.inf
    for values in map(problem.bind, grid.blocks(own)):
        term = np.where(scoring.all_hold(values, limits), coefficient * values(key), np.nan)
        least, greatest = np.fmin.reduce(term, None, initial=least), np.fmax.reduce(term, None, initial=greatest)
    return np.array([least, greatest])


def _lagrangian(problem: Problem, split: separable.Decomposition | None, case: int) -> float:
    sizes = {one.name: one.size for one in discrete(problem)}
    if not split or split.conditions * sum(prod(map(sizes.__getitem__, one)) for one in split.groups) > _MOST_OPTIONS:
        return -np.inf
    try:
        conditions = Conditions(problem, split, case)
        if len(conditions) > _FEW:
            return float(conditions.floors().min())
        tables = map(conditions.table, range(len(conditions)))
        return min(merge.lower_bound(table) if table else np.inf for table in tables)
    except NotFinite:
        return -np.inf
