"""A quick bound on the first objective, for a search that ends without a proof and has no bound of its own."""

from dataclasses import replace
from math import prod

import numpy as np

from shaftopt.search.discrete import grid, merge, relax, separable
from shaftopt.search.discrete.conditions import Conditions
from shaftopt.search.discrete.knapsack import NotFinite
from shaftopt.search.problem import CASE, Problem
from shaftopt.search.task import continuous, discrete, every_option

_MOST_OPTIONS = 2_000_000  # of all a split's groups, in all its conditions
_FEW = 16  # conditions, each of which is worth multipliers of its own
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
    if bound > highest + 1e-6 * abs(highest):  # none fits
        return np.inf
    return bound - _ROUNDING * abs(bound) if np.isfinite(bound) else bound


def _term_by_term(problem: Problem, case: int) -> tuple[float, float]:
    """With each term at its least, and at its most, over the options that pass the limits on few variables."""
    options = grid.prune(problem, {CASE: np.array([case]), **every_option(problem)})
    if not grid.size(options):
        return np.inf, np.inf

    def ends(coefficient: float, key: str) -> np.ndarray:
        own = {name: options[name] for name in problem.depends(key) | {CASE}}
        if grid.size(own) > (_MOST_COSTLY if key in problem.costly else grid.BLOCK):
            return np.array([-np.inf, np.inf])
        values = np.ravel(coefficient * problem.bind(grid.spread(own))(key))
        return np.array([np.fmin.reduce(values), np.fmax.reduce(values)])

    rows = separable.rows_of(problem.goals[0])
    terms = {term: ends(*term) for term in {term for row in rows for term in row}}
    sums = np.array([sum((terms[term] for term in row), np.zeros(2)) for row in rows])
    return float(np.fmax.reduce(sums[:, 0], initial=-np.inf)), float(sums[:, 1].max())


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
