"""Settles a tie between bearings: a heavier one stands only where a limit or a goal needs it."""

from collections.abc import Sequence
from dataclasses import replace
from math import prod

import numpy as np

from shaftopt.graph import Model
from shaftopt.search.designs import Points, count, distinct, evaluate, join, take
from shaftopt.search.problem import Discrete, Options, Problem, Solution
from shaftopt.search.solve import solve
from shaftopt.study.driveline.rolling import RANK

_MOST_REPEATS = 16  # of one shaft with other bearings, that are allowed for among the runners-up


def solve_with_lightest_bearings(model: Model, problem: Problem, options: Options) -> Solution:
    """Each design keeps its goals and its limits, so whatever was proved of it still holds."""
    ranks = [one for one in problem.variables if isinstance(one, Discrete) and model.nodes[one.name].quantity == RANK]
    if not ranks:
        return solve(problem, options)
    repeats = min(prod(one.size for one in ranks), _MOST_REPEATS)
    solution = solve(problem, replace(options, runners_up=options.runners_up * repeats))
    if not solution.runners_up:
        return replace(solution, points=_lightest(problem, ranks, solution.points))
    points = _lightest(problem, ranks, join([solution.points, solution.runners_up]))
    first, others = np.split(distinct({name: 1.0 * own for name, own in points.items()}), [count(solution.points)])
    return replace(solution, points=take(points, first), runners_up=take(points, others[: options.runners_up]))


@np.errstate(all="ignore")
def _lightest(problem: Problem, ranks: Sequence[Discrete], points: Points) -> Points:
    points, found = dict(points), evaluate(problem, points)
    for name in (one.name for one in ranks):
        if not (tried := int(points[name].max(initial=0))):
            continue
        rows = np.tile(np.arange(len(found)), tried)
        lower = np.minimum(points[name], np.arange(tried)[:, None])
        trial, before = evaluate(problem, take(points, rows) | {name: lower.ravel()}), found[rows]
        serves = (trial.shortfall <= before.shortfall) & (trial.objectives <= before.objectives).all(axis=1)
        points[name] = np.where(serves.reshape(lower.shape), lower, points[name]).min(axis=0)
    return points
